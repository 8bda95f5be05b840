// The probe's mathematics, at Δt = 1 with isotropic noise. A matrix is a pair of rows.
// It works with the state (e, v), in which no entry grows as γ → 0. The paper's is Z = T(e, v).
const matrix = (entry) => [0, 1].map((i) => [0, 1].map((j) => entry(i, j)));
const transposed = (M) => matrix((i, j) => M[j][i]);
const times = (M, N) => matrix((i, j) => M[i][0] * N[0][j] + M[i][1] * N[1][j]);
const congruent = (M, by) => times(transposed(by), times(M, by));
const applied = (M, [x, y]) => M.map((row) => row[0] * x + row[1] * y);
const form = (M, [x, y]) => M[0][0] * x * x + 2 * M[0][1] * x * y + M[1][1] * y * y;
const determinant = (M) => M[0][0] * M[1][1] - M[0][1] * M[1][0];

// All that the probe shows, for a particle that starts at rest at |e| = 1.
function theory(gamma, lambda, sigma, dim, steps) {
  const A = [[1 - lambda, 1 - gamma], [-lambda, 1 - gamma]];
  const T = [[1, 0], [lambda / gamma, 1]];
  const tau = 2 - gamma - lambda;
  const delta = 1 - gamma;
  const discriminant = (gamma + lambda) ** 2 - 4 * lambda;
  const radius = discriminant < 0 ? Math.sqrt(delta) : (Math.abs(tau) + Math.sqrt(discriminant)) / 2;

  // The second moments follow S⁺ = A S Aᵀ + dσ²·S₁₁·bbᵀ, where b = (1, 1).
  const intensity = dim * sigma ** 2;
  const path = [];
  const meanSquare = [];
  for (let n = 0, state = [1, 0], S = [[1, 0], [0, 0]]; n <= steps; n++) {
    path.push(applied(T, state));
    meanSquare.push(form(S, T[0]) + form(S, T[1]));
    state = applied(A, state);
    S = congruent(S, transposed(A)).map((row) => row.map((entry) => entry + intensity * S[0][0]));
  }
  // Their rate is the one root z ≥ ϱ(A)² of (z − δ)((z + δ)² − τ²z) = dσ²·z(z + δ).
  let [rate, above] = [radius ** 2, 1 + (1 + intensity) * (4 + 4 * radius ** 2) ** 3];
  for (let halvings = 0; sigma > 0 && halvings < 100; halvings++) {
    const z = (rate + above) / 2;
    if ((z - delta) * ((z + delta) ** 2 - tau ** 2 * z) > intensity * z * (z + delta)) above = z;
    else rate = z;
  }
  const always = { path, meanSquare, spectral_radius: radius, mean_square_rate: rate };
  const margin = 4 - 2 * gamma - lambda;
  if (margin <= 4 * Number.EPSILON) return always;

  // Stein's solution is Σ (Aᵀ)ⁿWAⁿ with W = TᵀT. Cayley and Hamilton's A² = τA − δI sums it.
  const W = times(transposed(T), T);
  const [AWA, WA] = [congruent(W, A), times(W, A)];
  const gain = (1 + delta) / (gamma * lambda * margin);
  const mixed = (delta * tau) / (1 + delta);
  const stein = matrix((i, j) => W[i][j] + gain * (AWA[i][j] - mixed * (WA[i][j] + WA[j][i]) + delta ** 2 * W[i][j]));
  const unscaled = congruent(stein, [[1, 0], [-lambda / gamma, 1]]);
  const q = 1 / unscaled[0][0];
  const P = matrix((i, j) => q * unscaled[i][j]);
  const detP = q * q * determinant(stein);
  const largest = (1 + P[1][1]) / 2 + Math.hypot((1 - P[1][1]) / 2, P[0][1]);
  const mu0 = q / largest;
  // Condition (2.4) is dσ²·bᵀPb/λ_min(P) ≤ μ₀/12.
  const sigma_max_paper = Math.sqrt((mu0 / 12) * (detP / largest) / (dim * q * form(stein, [1, 1])));
  const sigma_max_sharp = Math.sqrt(1 / (gain * dim));
  const energy = path.map((Z) => (Z[0] + P[0][1] * Z[1]) ** 2 + detP * Z[1] ** 2);
  return { ...always, theta: P[0][1], detP, energy, q, mu0, sigma_max_paper, sigma_max_sharp };
}
