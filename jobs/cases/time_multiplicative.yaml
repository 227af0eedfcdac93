# Strong order 1/2 in time, against the exact solution exp(W - t/2) U for a vortex U.
mesh: ../../meshes/square.msh
study: time
scheme: saddle
convection: none
viscosity: 0.001
final_time: 0.5
steps: [8, 16, 32, 64, 128]
samples: 500
initial:
  u: sin(pi*x)^2*sin(2*pi*y)
  v: -sin(2*pi*x)*sin(pi*y)^2
exact:
  u: exp(W-t/2)*sin(pi*x)^2*sin(2*pi*y)
  v: -exp(W-t/2)*sin(2*pi*x)*sin(pi*y)^2
force:   # -viscosity times the solution's Laplacian
  u: -0.002*pi^2*exp(W-t/2)*(2*cos(2*pi*x)-1)*sin(2*pi*y)
  v: 0.002*pi^2*exp(W-t/2)*(2*cos(2*pi*y)-1)*sin(2*pi*x)
noise:
  modes: 1
  eigenvalue: 1
  function: 1
  components: shared
  g: {u: u, v: v}
