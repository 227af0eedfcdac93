# Algorithm 1, printed scaling, a spinning disc, a pulsing inflow and a force.
mesh: holes.msh
viscosity: 0.02
final_time: 0.6
steps: 10
epsilon: [1.0, 1.0e-4]
convection: implicit
pressure_scaling: printed
seed: 3
bc:
  left: {u: 4*y*(1-y)*(1+sin(7*t)), v: 0.1*t}
  disc: {u: 3*(0.45-y), v: 3*(x-0.5)}
  right: {type: outflow}
force: {u: cos(3*x+5*t), v: -x*y*t^2}
noise:
  modes: 2
  eigenvalue: 0.2/(i+2*j)
  function: cos(i*x)*sin(j*y+1)
  g: {u: tanh(u*v)+t, v: exp(-u^2)*x}
