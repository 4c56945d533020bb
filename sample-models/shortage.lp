\ Two mills supply three towns. The towns want 120 and the mills make 100.
Minimize
 freight: 4 ship(north,ash) + 6 ship(north,elm) + 9 ship(north,oak)
  + 7 ship(south,ash) + 3 ship(south,elm) + 5 ship(south,oak)
Subject To
 supply(north): ship(north,ash) + ship(north,elm) + ship(north,oak) <= 60
 supply(south): ship(south,ash) + ship(south,elm) + ship(south,oak) <= 40
 demand(ash): ship(north,ash) + ship(south,ash) >= 45
 demand(elm): ship(north,elm) + ship(south,elm) >= 35
 demand(oak): ship(north,oak) + ship(south,oak) >= 40
End
