\ Both orders together need 12 hours, and there are 10. The objective "then"
\ works the least overtime; "blend" buys more of it, because tables pay for it.
Maximize
 profit: 3 tables + 0.5 chairs
Subject To
 hours: tables + chairs <= 10
 wood: 4 tables <= 32
 table_order: tables >= 6
 chair_order: chairs >= 6
End
