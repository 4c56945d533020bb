\ Exactly 7 tonnes must travel, in crates of 3 and 5 tonnes. Parts of crates
\ would do it, and whole crates cannot.
Minimize
 cost: 4 small + 6 large
Subject To
 load: 3 small + 5 large = 7
 space: small + large <= 3
Generals
 small large
End
