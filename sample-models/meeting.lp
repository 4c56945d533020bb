\ Five people each insist on an hour for one meeting. The four metrics settle
\ on the median (sum), the midrange (max), the mean (squared) and the mode (count).
Minimize
 none: 0 hour
Subject To
 wish(a): hour = 9
 wish(b): hour = 9
 wish(c): hour = 10
 wish(d): hour = 15
 wish(e): hour = 17
Bounds
 hour free
End
