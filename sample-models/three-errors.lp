\ A bakery's week with three unrelated mistakes: Wednesday's order has a zero
\ too many, Friday's ovens have a negative capacity, and the bounds on Monday's
\ staff are the wrong way round.
Minimize
 wages: staff(mon) + staff(tue) + staff(wed) + staff(thu) + staff(fri)
Subject To
 order(mon): bake(mon) >= 210
 order(tue): bake(tue) >= 180
 order(wed): bake(wed) >= 2400
 order(thu): bake(thu) >= 220
 order(fri): bake(fri) >= 260
 ovens(mon): bake(mon) <= 300
 ovens(tue): bake(tue) <= 300
 ovens(wed): bake(wed) <= 300
 ovens(thu): bake(thu) <= 300
 ovens(fri): bake(fri) <= -300
 hands(mon): bake(mon) - 120 staff(mon) <= 0
 hands(tue): bake(tue) - 120 staff(tue) <= 0
 hands(wed): bake(wed) - 120 staff(wed) <= 0
 hands(thu): bake(thu) - 120 staff(thu) <= 0
 hands(fri): bake(fri) - 120 staff(fri) <= 0
Bounds
 5 <= staff(mon) <= 2
End
