\ Three shares of at least 0.3333334, rounded up from a third, must add up to 1.
Minimize
 cost: 2 red + 3 green + 4 blue
Subject To
 whole: red + green + blue = 1
 share(red): red >= 0.3333334
 share(green): green >= 0.3333334
 share(blue): blue >= 0.3333334
End
