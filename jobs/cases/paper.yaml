# The paper's experiment: h = 0.16, epsilon = h^2.1 / 5^n, k = 1/69 (about epsilon^1.1).
mesh: ../../meshes/lshape.msh
mesh_size: 0.16
viscosity: 1
final_time: 1
steps: 69
epsilon: [2.13134e-2, 4.26268e-3, 8.52536e-4, 1.705072e-4, 3.410144e-5]
pressure_scaling: printed
samples: 1000
bc:
  inflow: {u: 1, v: 0}
noise:
  modes: 5
  eigenvalue: 1/(i+j)^2
  function: 0.4*sin(i*pi*x/5)*sin(j*pi*y/5)
