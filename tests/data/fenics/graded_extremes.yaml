# The penalty method on P2/P2 and a graded mesh, from a huge to a tiny epsilon.
mesh: graded.msh
viscosity: 0.05
final_time: 0.4
steps: 8
epsilon: [1.0e+4, 1.0, 1.0e-4, 1.0e-8]
relaxation: penalty
element: p2p2
seed: 5
bc:
  lid: {where: y > 0.999999, u: 1}
noise: {modes: 3, eigenvalue: 1/(i^2+j^2), function: sin(i*pi*x)*sin(j*pi*y)}
