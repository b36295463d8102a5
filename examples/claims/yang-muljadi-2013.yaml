# The transport coefficients that Yang, Muljadi, Li and Zhang (2013) print as Eq. 2.8, with k = m = 1.
# kinegen audit semiclassical-bgk --set dimensions=2 --set statistics=fermi --against THIS-FILE
viscosity: tau n T Q2 / Q1
conductivity: tau * 5/2 * n T * (7/2 * Q3 / Q1 - 5/2 * Q2 / Q1)
