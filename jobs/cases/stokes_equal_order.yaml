# Stokes flow on P1/P1 with pressure stabilization, a force and initial data.
mesh: ../../meshes/square.msh
viscosity: 0.1
final_time: 0.5
steps: 16
epsilon: [1.0e-2, 1.0e-3]
convection: none
relaxation: stabilization
element: p1p1
force: {u: sin(2*pi*y)*cos(3*t), v: x^2*t}
initial:
  projection: interpolate
  u: sin(pi*x)^2*sin(2*pi*y)
  v: -sin(2*pi*x)*sin(pi*y)^2
noise:
  modes: 2
  eigenvalue: 1/(i*j)^2
  function: 2*sin(i*pi*x)*sin(j*pi*y)
