\ The optimum is the game's value; x1, x2, ... are the rows' probabilities.
Maximize
 value: v
Subject To
 column1: + 1e0 x1 + 5e-1 x2 + 2.5e-1 x3 - v >= 0
 column2: + 5e-1 x1 + 2.5e-1 x2 + 1e0 x3 - v >= 0
 column3: + 2.5e-1 x1 + 1e0 x2 + 1e0 x3 - v >= 0
 total: + 1e0 x1 + 1e0 x2 + 1e0 x3 = 1
Bounds
 v free
End
