# Made cavity.h5, a result file of format version 1 that every later release must read and resume.
mesh: cavity.msh
viscosity: 0.1
steps: 3
epsilon: [1.0e-2, 1.0e-3]
samples: 6
norms: on
engine: petsc
tolerance: 1.0e-8
bc:
  lid: {where: y > 0.999, u: 4*x*(1-x)}
noise: {modes: 2, eigenvalue: 1/(i*j)^2, function: sin(i*pi*x)*sin(j*pi*y)}
