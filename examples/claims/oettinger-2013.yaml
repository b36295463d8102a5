# The appendices of Oettinger, Mendoza and Herrmann (2013) as printed in the text that we had, which was read by OCR.
#   kinegen audit graphene --against examples/claims/oettinger-2013.yaml
# delta is the Kronecker delta of i and j, and sigma the matrix of Eq. B1.

# Below Eq. 10
densityOverT2: pi / 48
pressureOverNT: 9 zeta(3) / pi^2

# Appendix A
c10: pi^2 / (12 log(2))
c21: -6 (7 pi^4 log(2) - 15 pi^2 zeta(3)) / (5 (pi^4 - 216 log(2) zeta(3)))
c20: (7 pi^6 - 3240 zeta(3)^2) / (10 (pi^4 - 216 log(2) zeta(3)))
gammaF[0]: log(2) / (4 pi)
gammaF[1]: -pi^3 / (576 log(2)) + 3 zeta(3) / (8 pi)
gammaF[2]: (49 pi^8 log(2) - 210 pi^6 zeta(3) + 48600 zeta(3)^3) / (pi^4 - 216 log(2) zeta(3)) / (400 pi)

# Appendix B
a00: theta
a10: 2 theta / (gamma + 1) * ui gamma
a20: sigma * 4 theta / (gamma + 1)^2 * (gamma^2 (ui uj - delta/2) gamma^2 + delta/2)
a01: alpha1 theta (theta gamma - 1)
a11: 2 alpha1 theta / (gamma + 1) * (theta (gamma + 1) - 1) ui gamma
a21: 4 alpha1 theta / (gamma + 1)^2 * ((2 - delta) theta (gamma + 2) - sigma) (gamma^4 (ui uj - delta/2) + delta/2)
a02: >
  alpha2 theta (beta21 (theta gamma - 1) + beta22 ((3 theta gamma - 2) - theta)
  + beta23 (theta^2 (3 gamma^2 - 1) - 2))
a12: >
  2 alpha2 theta / (gamma + 1) * (beta21 (theta (gamma + 1) - 1) + beta22 theta (3 theta gamma - 2) (gamma + 1)
  + beta22 theta (3 theta^2 gamma (gamma + 1) - 2)) ui gamma
a22: >
  4 alpha2 theta / (gamma + 1)^2 * (beta21 ((2 - delta) theta (gamma + 2) - (2 delta + 1) sigma)
  + beta23 (3 theta^2 (gamma + 1)^2 - 2 (2 - delta) (theta (gamma + 2) - 2 delta sigma))
  + beta23 (3 theta^2 (gamma + 1)^2 - 2 sigma)) (gamma^2 (ui uj - delta/2) gamma^2 + delta/2)
alpha1: 12 pi^2 log(2) / (216 log(2) zeta(3) - pi^4)
alpha2: 5 / (2250 zeta(5) (216 log(2) zeta(3) - pi^4) + 210 pi^6 zeta(3) - 49 pi^8 log(2) - 48600 zeta(3)^3)
beta21: -14 pi^6 log(2)
beta22: -15 pi^4 zeta(3)^2
beta23: 3240 log(2) zeta(3)^2
fermiIntegral: -z^-1 a^-n gamma(n) polylog(n, -z)

# Appendix C
radial:
  node:
    - 0.4840534751554060637550794361591
    - 2.4467448689670852668751189804200
    - 6.4243522612255152565859012563254
  weight:
    - 0.0368730611359638360101542425978
    - 0.0175666801777458993453757617390
    - 0.0007191587244531629935841036927
