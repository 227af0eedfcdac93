# A net inflow that changes in time and has no outflow; two velocity parts share a corner.
mesh: holes.msh
viscosity: 0.1
final_time: 0.5
steps: 8
epsilon: [1.0e-1, 1.0e-3]
relaxation: pseudo
element: p1p1
seed: 4
bc:
  left: {u: 1+t}
  top: {u: -0.5, v: 0.3*cos(6*t)}
initial: {projection: interpolate, u: y, v: x*y, p: sin(3*x)}
noise: {modes: 2, eigenvalue: 1/(i*j^2), function: sin(i*x+j*y), g: {u: 0.5*v, v: 0.5*u}}
