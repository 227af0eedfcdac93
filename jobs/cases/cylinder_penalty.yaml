# Convection-dominated flow with long steps, an outflow and the penalty method.
mesh: ../../meshes/cylinder.msh
viscosity: 0.001
final_time: 1
steps: 25
epsilon: [1.0e-2, 1.0e-5]
relaxation: penalty
seed: 11
bc:
  inlet: {u: 6*y*(0.41-y)/0.41^2*tanh(5*t)}
  outlet: {type: outflow}
noise:
  modes: 4
  eigenvalue: 0.01/(i^2+j^2)
  function: sin(i*pi*x/2.2)*sin(j*pi*y/0.41)
