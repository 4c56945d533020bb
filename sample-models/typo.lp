\ Somebody typed 5000 for the 50 that fir needs.
Minimize
 freight: 3 ship(north,ash) + 7 ship(south,ash)
  + 4 ship(north,birch) + 6 ship(south,birch)
  + 5 ship(north,elm) + 5 ship(south,elm)
  + 6 ship(north,fir) + 7 ship(south,fir)
  + 3 ship(north,oak) + 6 ship(south,oak)
  + 4 ship(north,yew) + 5 ship(south,yew)
Subject To
 supply(north): ship(north,ash) + ship(north,birch) + ship(north,elm)
  + ship(north,fir) + ship(north,oak) + ship(north,yew) <= 150
 supply(south): ship(south,ash) + ship(south,birch) + ship(south,elm)
  + ship(south,fir) + ship(south,oak) + ship(south,yew) <= 150
 demand(ash): ship(north,ash) + ship(south,ash) >= 45
 demand(birch): ship(north,birch) + ship(south,birch) >= 30
 demand(elm): ship(north,elm) + ship(south,elm) >= 35
 demand(fir): ship(north,fir) + ship(south,fir) >= 5000
 demand(oak): ship(north,oak) + ship(south,oak) >= 40
 demand(yew): ship(north,yew) + ship(south,yew) >= 25
End
