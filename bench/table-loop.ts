/**
 * Anderson-Witting collisions of a massless classical gas in 3 dimensions, as one would write them by hand: tables of
 * nodes, and plain loops over them. It shares nothing with the generator, so the tests also use it as a reference.
 */

interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** L_n^(1)(x), by its three-term recurrence. */
function laguerre(n: number, x: number): number {
  let [before, value] = [0, 1];
  for (let k = 0; k < n; k++) [before, value] = [value, ((2 * k + 2 - x) * value - (k + 1) * before) / (k + 1)];
  return value;
}

function legendre(n: number, x: number): number {
  let [before, value] = [0, 1];
  for (let k = 0; k < n; k++) [before, value] = [value, ((2 * k + 1) * x * value - k * before) / (k + 1)];
  return value;
}

/** The zeros of p_n by bisection, with Christoffel's weights 1/Σ p_k²/norm(k). */
function gauss(p: typeof legendre, norm: (k: number) => number, n: number, from: number, to: number): Rule {
  const [nodes, step]: [number[], number] = [[], (to - from) / 10_001];
  for (let x = from; x < to; x += step) {
    let [low, high] = [x, x + step];
    if (p(n, low) * p(n, high) > 0) continue;
    for (let round = 0; round < 60; round++) {
      const middle = (low + high) / 2;
      if (p(n, low) * p(n, middle) > 0) low = middle;
      else high = middle;
    }
    nodes.push(low);
  }
  return { nodes, weights: nodes.map((x) => 1 / nodes.reduce((sum, _, k) => sum + p(k, x) ** 2 / norm(k), 0)) };
}

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** The average of P_l(ξ)/(γ (1 - u ξ))^σ over the sphere, by its hypergeometric series. */
function boosted(sigma: number, l: number, u: number): number {
  let term = 1;
  for (let k = 0; k < l; k++) term *= ((sigma + k) * u) / (2 * k + 3);
  let sum = term;
  for (let k = 0; term > 1e-17 * sum; k++) {
    term *= (((sigma + l) / 2 + k) * ((sigma + l + 1) / 2 + k) * u * u) / ((l + 1.5 + k) * (k + 1));
    sum += term;
  }
  return sum * (1 - u * u) ** (sigma / 2);
}

export class TableLoop {
  /** The four components of each p^μ, in the order of Kinegen's populations. */
  readonly momenta: Float64Array;
  readonly populations: number;
  private readonly size: number;
  private readonly weights: Float64Array;
  /** [population][k]: L_k at its energy. [k][j]: the coefficient of E^j in L_k, over L_k's squared norm. */
  private readonly radial: Float64Array;
  private readonly duals: Float64Array;
  private readonly current: Float64Array = new Float64Array(4);
  private readonly tensor: Float64Array = new Float64Array(16);
  private readonly velocity: Float64Array = new Float64Array(4);
  private readonly coefficients: Float64Array;

  constructor(order: number) {
    const size = (this.size = order + 1);
    const energies = gauss(laguerre, (k) => k + 1, size, 0, 4 * size + 6);
    const cosines = gauss(legendre, (l) => 2 / (2 * l + 1), size, -1, 1);
    const [momenta, weights, radial]: number[][] = [[], [], []];
    cosines.nodes.forEach((xi, j) => {
      for (let turn = 0; turn < 2 * size; turn++) {
        const [phi, across] = [(Math.PI * (turn + 0.5)) / size, Math.sqrt(1 - xi * xi)];
        energies.nodes.forEach((energy, r) => {
          momenta.push(...[1, xi, across * Math.cos(phi), across * Math.sin(phi)].map((part) => energy * part));
          weights.push((energies.weights[r] * cosines.weights[j]) / (4 * size));
          for (let k = 0; k < size; k++) radial.push(laguerre(k, energy));
        });
      }
    });
    [this.momenta, this.weights, this.radial] = [momenta, weights, radial].map((table) => Float64Array.from(table));
    this.populations = weights.length;
    this.coefficients = new Float64Array(size * size);
    this.duals = this.coefficients.map((_, n) => {
      const [k, j] = [Math.floor(n / size), n % size];
      return j > k ? 0 : ((-1) ** j * factorial(k)) / (factorial(k - j) * factorial(j + 1) * factorial(j));
    });
  }

  /** Writes df/dt for populations that are stored cell after cell. */
  collide(f: Float64Array, rates: Float64Array, tau: number): void {
    const { momenta, populations, size, weights, radial, coefficients, velocity: u } = this;
    for (let first = 0; first < f.length; first += populations) {
      this.sumMoments(f, first);
      this.expand(this.findFrame());
      const speed = Math.sqrt(u[1] * u[1] + u[2] * u[2] + u[3] * u[3]);
      const gamma = 1 / Math.sqrt(1 - speed * speed);
      for (let q = 0; q < populations; q++) {
        const along =
          (momenta[4 * q + 1] * u[1] + momenta[4 * q + 2] * u[2] + momenta[4 * q + 3] * u[3]) / momenta[4 * q];
        const xi = speed > 0 ? along / speed : 0;
        let sum = 0;
        for (let l = 0, before = 0, harmonic = 1; l < size; l++) {
          for (let k = 0; k < size; k++) sum += coefficients[l * size + k] * radial[q * size + k] * harmonic;
          const next = ((2 * l + 1) * xi * harmonic - l * before) / (l + 1);
          before = harmonic;
          harmonic = next;
        }
        rates[first + q] = ((gamma * (1 - along)) / tau) * (weights[q] * sum - f[first + q]);
      }
    }
  }

  private sumMoments(f: Float64Array, first: number): void {
    const { momenta, current, tensor } = this;
    current.fill(0);
    tensor.fill(0);
    for (let q = 0; q < this.populations; q++) {
      for (let mu = 0; mu < 4; mu++) {
        const flux = f[first + q] * momenta[4 * q + mu];
        current[mu] += flux;
        for (let nu = 0; nu <= mu; nu++) tensor[4 * mu + nu] += flux * momenta[4 * q + nu];
      }
    }
    for (let mu = 0; mu < 4; mu++) for (let nu = 0; nu < mu; nu++) tensor[4 * nu + mu] = tensor[4 * mu + nu];
  }

  /** Power iteration on T^μ_ν, which leaves (1, u) in `velocity` and returns the energy density. */
  private findFrame(): number {
    const { tensor: t, velocity: u } = this;
    u.fill(0);
    for (let round = 0; round < 200; round++) {
      const energy = t[0] - t[1] * u[1] - t[2] * u[2] - t[3] * u[3];
      let change = 0;
      for (let i = 1; i < 4; i++) {
        const next = (t[4 * i] - t[4 * i + 1] * u[1] - t[4 * i + 2] * u[2] - t[4 * i + 3] * u[3]) / energy;
        change += Math.abs(next - u[i]);
        u[i] = next;
      }
      if (change < 1e-14) return energy;
    }
    throw new Error("the populations have no Landau frame");
  }

  private expand(energyDensity: number): void {
    const { size, current: n, velocity: u, duals, coefficients } = this;
    const speed = Math.sqrt(u[1] * u[1] + u[2] * u[2] + u[3] * u[3]);
    const density = (n[0] - n[1] * u[1] - n[2] * u[2] - n[3] * u[3]) / Math.sqrt(1 - speed * speed);
    const temperature = energyDensity / (3 * density);
    coefficients.fill(0);
    for (let j = 0, moment = density / (2 * temperature); j < size; moment *= (j + 2) * temperature, j++) {
      for (let l = 0; l < size; l++) {
        const projection = (2 * l + 1) * moment * boosted(j + 2, l, speed);
        for (let k = j; k < size; k++) coefficients[l * size + k] += duals[k * size + j] * projection;
      }
    }
  }
}
