# Algorithm 1 in a watertight cavity at Re = 100, with nonlinear multiplicative noise.
mesh: ../../meshes/square.msh
viscosity: 0.01
final_time: 1
steps: 20
epsilon: [1.0e-2, 1.0e-4]
convection: implicit
seed: 7
bc:
  lid: {u: 1}
  wall: {type: wall}
noise:
  modes: 3
  eigenvalue: (i^2+j^2)^(-2.1)
  function: cos(i*pi*x)*cos(j*pi*y)
  g: {u: 0.5*sqrt(u^2+1), v: 0.5*sqrt(v^2+1)}
