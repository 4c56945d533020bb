\ A lunch of beans and rice. Any two of protein, energy and budget can be met,
\ but not all three. The other rows have nothing to do with it.
Minimize
 grams: beans + rice
Subject To
 fibre: 3 beans + rice >= 4
 protein: 2 beans + rice >= 10
 salt: beans - rice <= 5
 energy: beans + 3 rice >= 15
 budget: beans + rice <= 6
End
