# The eigenvalues that Kunik, Kolb, Mueller and Thein (2024) print as Eq. B.17. Those of sound differ.
# kinegen audit ultrarelativistic-radial --against THIS-FILE
lambda0: un / sqrt(1 + u^2)
lambdaMinus: (2 un^2 - sqrt(2 (u^2 - un^2) + 3)) / (3 + 2 u^2)
lambdaPlus: (2 un^2 + sqrt(2 (u^2 - un^2) + 3)) / (3 + 2 u^2)
