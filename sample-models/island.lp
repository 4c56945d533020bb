\ The list of roads was joined to the list of towns, and yew fell out of it.
Minimize
 freight: 3 ship(north,ash) + 7 ship(south,ash)
  + 4 ship(north,birch) + 6 ship(south,birch)
  + 5 ship(north,elm) + 5 ship(south,elm)
  + 6 ship(north,fir) + 7 ship(south,fir)
  + 3 ship(north,oak) + 6 ship(south,oak)
Subject To
 supply(north): ship(north,ash) + ship(north,birch) + ship(north,elm)
  + ship(north,fir) + ship(north,oak) <= 150
 supply(south): ship(south,ash) + ship(south,birch) + ship(south,elm)
  + ship(south,fir) + ship(south,oak) <= 150
 demand(ash): ship(north,ash) + ship(south,ash) >= 45
 demand(birch): ship(north,birch) + ship(south,birch) >= 30
 demand(elm): ship(north,elm) + ship(south,elm) >= 35
 demand(fir): ship(north,fir) + ship(south,fir) >= 50
 demand(oak): ship(north,oak) + ship(south,oak) >= 40
 demand(yew): >= 25
End
