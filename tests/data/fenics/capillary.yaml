# Water in a capillary, in metres and seconds.
mesh: capillary.msh
viscosity: 1.0e-6
final_time: 0.01
steps: 8
epsilon: [1.0e-4, 1.0e-7]
relaxation: stabilization
seed: 8
bc:
  inlet: {where: x < 1e-9, u: 4e7*y*(1e-4-y)}
  outlet: {where: x > 0.999999e-3, type: outflow}
noise: {modes: 2, eigenvalue: 0.1/(i*j), function: sin(1e3*i*pi*x)*sin(1e4*j*pi*y)}
