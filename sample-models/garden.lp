\ A feasible plan for two crops. Ask for 7 beds of leeks and it is one no longer.
Maximize
 harvest: 3 peas + 2 leeks
Subject To
 beds: peas + leeks <= 8
 water: 2 peas + leeks <= 12
 pea_order: peas >= 2
 leek_order: leeks >= 1
End
