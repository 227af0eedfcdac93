# Strong order 1 in time under smooth additive noise, against 1024 steps on the same path.
mesh: ../../meshes/square.msh
study: time
scheme: saddle
viscosity: 0.02
final_time: 0.5
steps: [16, 32, 64, 1024]
noise:
  modes: 2
  eigenvalue: 1/(i*j)^2
  function: sin(i*pi*x)*sin(j*pi*y)
