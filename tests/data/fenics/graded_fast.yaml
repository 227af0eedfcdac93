# Re = 10,000 with long steps and strong noise, so that samples have little in common.
mesh: graded.msh
viscosity: 1.0e-4
final_time: 2
steps: 8
epsilon: [1.0e-2, 1.0e-5]
seed: 6
bc:
  lid: {where: y > 0.999999, u: 1}
noise: {modes: 3, eigenvalue: 10/(i^2+j^2), function: sin(i*pi*x)*sin(j*pi*y)}
