\ A relay must stand within 5 km of the mast at the origin, and beyond a road.
Minimize
 cable: east + north
Subject To
 range: [ east ^ 2 + north ^ 2 ] <= 25
 road: 3 east + 4 north >= 35
 river: east - north <= 6
Bounds
 east free
 north free
End
