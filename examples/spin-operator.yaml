# Lu and Mendl (2015), Sec. 5.1: the state on which the collision operator is tested, Eq. 69.
# It has negative eigenvalues, so it is no physical state. Its first term is read as a multiple of the identity.
model: spin-boltzmann
initial:
  w0: (1 + vx) exp(-(vx - 1/2)^2 / 2 - (vx + vy)^2 / 2) / (3 pi)
  w1: 3 sqrt(6/5) / (55 pi) * (1 - vx - vy/6)^2 exp(-(2 vx + vy)^2 / 12 - vy^2 / 10)
  w2: exp(-(vx - 1)^2 / 8 - vy^2 / 4) / (4 pi sqrt(2))
  w3: 9 / (56 pi) * (1/3 + vx)^2 exp(-(vx - vy)^2 / 8 - (vx + 2 vy)^2 / 8)
time: { steps: 10 }
