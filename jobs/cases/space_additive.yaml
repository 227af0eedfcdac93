# Order 3 in space under smooth additive noise, against a mesh refined three times.
mesh: ../../meshes/square.msh
study: space
mesh_refine: [0, 1, 3]
viscosity: 0.5
final_time: 0.2
steps: 4
epsilon: 1.0e-3
samples: 16
noise:
  modes: 2
  eigenvalue: 1/(i*j)^2
  function: sin(i*pi*x)*sin(j*pi*y)
