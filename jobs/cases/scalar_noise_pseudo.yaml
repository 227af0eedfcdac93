# One Brownian motion that couples the components; pseudo-compressibility on P2/P2.
mesh: ../../meshes/square.msh
viscosity: 0.05
final_time: 0.5
steps: 16
epsilon: [1.0e-3, 1.0e-5]
relaxation: pseudo
element: p2p2
seed: 18446744073709551615
bc:
  top: {where: y > 0.999, u: 16*x^2*(1-x)^2}
initial: {projection: interpolate, p: x*y}
noise:
  modes: 1
  eigenvalue: 1
  function: 1
  components: shared
  g: {u: u+0.3*v, v: v-0.3*u*t}
