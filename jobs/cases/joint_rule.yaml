# The paper's rule epsilon = h^2.1, k = epsilon^1.1, with the norms of its section 4.4.
# The noise is one divergence-free vortex.
mesh: ../../meshes/square.msh
study: joint
mesh_refine: [0, 1]
viscosity: 0.1
final_time: 0.25
samples: 32
norms: on
noise:
  modes: 1
  eigenvalue: 1
  function: 1
  components: shared
  g:
    u: sin(pi*x)^2*sin(2*pi*y)
    v: -sin(2*pi*x)*sin(pi*y)^2
