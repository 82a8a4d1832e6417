# Every symbol of the extended formula, with its equation in Python's syntax.
#
#   tex      `#` stands for the gear's index, and `@` for the tooth pair's
#   is       the right-hand side. A name that ends in _i holds for both gears; a list has one for each
#   solves   an implicit equation, whose left side rises with the symbol
#   part     the fitted sum that gives it, by its key in coefficients.json
#   letter   what stands for it in the terms of coefficients.json
#   from     the first level that has it, and `else` its value in the levels before
#   in_code  the right-hand side in the exported functions, which also take pairs outside a level
#
# A symbol with no equation is an input. Lengths are in modules unless a unit is named.

m: {tex: m, means: "Normal module, in mm"}
b: {tex: b, means: "Width of the teeth in contact, in mm"}
F: {tex: F, means: "Whole force along the flanks' normal, in N"}
z_i: {tex: 'z_{#}', means: Number of teeth}
x_i: {tex: 'x_{#}', means: "Profile shift, in normal modules", letter: p}
alpha: {tex: '\alpha', means: Normal pressure angle}
rho_P_i: {tex: '\rho_{P,#}', means: "Tip radius of the gear's rack, in modules; 0.38 for ISO 53 A"}
d_h_i: {tex: 'd_{h,#}', means: "Diameter at which the gear is held rigid, in mm: its bore"}
E_i: {tex: 'E_{#}', means: "Young's modulus, in MPa"}
h_a_i: {tex: 'h_{a,#}', means: "Addendum without the shift, in modules; usually 1", from: rings, else: 1}
h_f_i: {tex: 'h_{f,#}', means: "Dedendum without the shift, in modules; usually 1.25", from: rings, else: 1.25}
a: {tex: a, means: "Centre distance, in mm, and always positive", from: rings}
beta: {tex: '\beta', means: "Helix angle at the reference circle, positive for either hand", from: helical, else: 0}
I_double: {tex: 'I_{\mathrm{double}}', means: "1 for a double helical pair, and else 0", letter: T, from: helical}
I_joined:
  {tex: 'I_{\mathrm{joined}}', means: "1 for two helices with no groove between them, and else 0",
   letter: H, from: helical}
b_groove:
  {tex: 'b_{\mathrm{groove}}', means: "Width of the groove between two helices, in mm; else 0", from: helical}
n: {tex: n, means: "Position: tooth pair 0's distance from the pitch point, in base pitches"}
j: {tex: j, means: Number of a tooth pair}
s: {tex: s, means: "Number of a slice, from 1 to 20"}

alpha_t:
  {tex: '\alpha_{t}', means: Transverse pressure angle, from: helical, else: alpha,
   is: arctan(tan(alpha)/cos(beta))}
beta_b:
  {tex: '\beta_{b}', means: Base helix angle, from: helical, else: 0,
   is: arctan(tan(beta)*cos(alpha_t))}
z_v_i:
  {tex: 'z_{v,#}', means: Virtual number of teeth, from: helical, else: z_i,
   is: z_i/(cos(beta_b)**2*cos(beta))}
I_ext_i:
  {tex: 'I_{\mathrm{ext},#}', means: "1 for an external gear, and 0 for a ring", from: rings, else: 1,
   is: 1 if z_i > 0 else 0}
I_ring: {tex: 'I_{\mathrm{ring}}', means: "1 for a pair with a ring, and else 0", from: rings, else: 0, is: 1 - I_ext_2}
sigma_i:
  {tex: '\sigma_{#}', means: "Sign of the gear's radii", from: rings, else: 1, is: 2*I_ext_i - 1}
r_i: {tex: 'r_{#}', means: Reference radius, is: z_i/(2*cos(beta))}
r_b_i: {tex: 'r_{b,#}', means: Base radius, is: r_i*cos(alpha_t)}
r_a_i: {tex: 'r_{a,#}', means: Tip radius, is: r_i + x_i + h_a_i}
r_f_i: {tex: 'r_{f,#}', means: Root radius, is: r_i + x_i - h_f_i}
r_h_i: {tex: 'r_{h,#}', means: Radius that is held rigid, is: sigma_i*d_h_i/(2*m)}

alpha_0:
  tex: '\alpha_{0}'
  means: Working pressure angle without backlash
  solves: tan(alpha_0) - alpha_0
  is: tan(alpha_t) - alpha_t + 2*(x_1 + x_2)*tan(alpha)/(z_1 + z_2)
a_0: {tex: 'a_{\mathrm{tight}}', means: Centre distance without backlash, from: rings, is: (r_b_1 + r_b_2)/cos(alpha_0)}
a_w: {tex: 'a_{\mathrm{work}}', means: Working centre distance, from: rings, is: sigma_2*a/m}
alpha_w:
  {tex: '\alpha_{w}', means: Working pressure angle, from: rings, else: alpha_0,
   is: arccos((r_b_1 + r_b_2)/a_w)}
L: {tex: L, means: Length of the line of action between the base circles, is: (r_b_1 + r_b_2)*tan(alpha_w)}
p_b: {tex: 'p_{b}', means: Transverse base pitch, is: 2*pi*r_b_1/z_1}
rho_a_i: {tex: '\rho_{a,#}', means: Roll length at the tip, is: sigma_i*sqrt(r_a_i**2 - r_b_i**2)}
eps_alpha:
  {tex: '\varepsilon_{\alpha}', means: Transverse contact ratio between the tip circles,
   is: (rho_a_1 + rho_a_2 - L)/p_b}
eps_beta:
  {tex: '\varepsilon_{\beta}', means: Overlap ratio of one helix, from: helical, else: 0,
   is: b*tan(beta_b)/((1 + I_double)*m*p_b)}
rho_m_i: {tex: '\rho_{\mathrm{mid},#}', means: Roll length in the middle of the path, is: rho_a_i - eps_alpha*p_b/2}
n_m: {tex: 'n_{\mathrm{mid}}', means: Position of that middle, is: (rho_m_1 - r_b_1*tan(alpha_w))/p_b}
h_m_i:
  {tex: 'h_{\mathrm{mid},#}', means: "Depth of that middle under the tip, less one module",
   is: r_a_i - sigma_i*sqrt(rho_m_i**2 + r_b_i**2) - 1}
rho_rel:
  {tex: '\rho_{\mathrm{rel}}', means: Relative radius of curvature in that middle,
   is: rho_m_1*rho_m_2/(L*cos(beta_b))}

rho_c_i:
  {tex: '\rho_{c,#}', means: "Radius of curvature of the mate's flank, where this gear's tip leaves it",
   is: sigma_2*sigma_i*(L - rho_a_i)}
kappa_i:
  {tex: '\kappa_{#}', means: "How fast the tip corner's gap opens beyond the path",
   is: "abs(L*rho_a_i)/(2*r_b_i**2*max(rho_c_i, 0.2))"}
l_u_i:
  {tex: 'l_{u,#}', means: "How far the rack's straight flank reaches past the base circle's tangent point",
   is: "I_ext_i*max((h_f_i - x_i - rho_P_i*(1 - sin(alpha)))/sin(alpha_t) - r_i*sin(alpha_t), 0)"}
rho_u_i:
  {tex: '\rho_{u,#}', means: Roll length up to which undercut removes the involute,
   is: 2*l_u_i*r_i*sin(alpha_t)/(l_u_i + 4*r_i*sin(alpha_t))}
eps_lost:
  {tex: '\varepsilon_{\mathrm{lost}}', means: What undercut takes from the contact ratio, letter: S,
   from: rings, is: "(max(rho_u_1 - rho_c_2, 0) + max(rho_u_2 - rho_c_1, 0))/p_b"}
eps_left:
  {tex: '\varepsilon_{\mathrm{left}}', means: What undercut leaves of it, letter: O, from: helical,
   is: eps_alpha - eps_lost}

E: {tex: E, means: "Harmonic mean of the moduli, in MPa", is: 2*E_1*E_2/(E_1 + E_2)}
w_i: {tex: 'w_{#}', means: "Weight of the gear in a mean; the softer counts for more", is: E/(2*E_i)}
Q: {tex: Q, means: Relative load, is: F/(E*b*m)}

v_teeth: {tex: 'v_{\mathrm{teeth}}', means: "Taper of the teeth, which grows as they get fewer", letter: t, is: mean(30/z_v_i) - 1}
v_size: {tex: 'v_{\mathrm{size}}', means: Size of the gears, letter: z, is: mean(I_ext_i*ln(abs(z_v_i)/30))}
v_angle: {tex: 'v_{\mathrm{angle}}', means: "Pressure angle, against 20°", letter: a, is: ln(tan(alpha)/tan(deg(20)))}
v_ratio:
  {tex: 'v_{\mathrm{ratio}}', means: "Curvature of the flanks, against that of equal gears", letter: u,
   is: ln(4*rho_rel/(30*sin(alpha))) - v_size}
v_depth: {tex: 'v_{\mathrm{depth}}', means: Mean depth of the contact, letter: d, is: mean(h_m_i)}
v_skew: {tex: 'v_{\mathrm{skew}}', means: How much deeper it lies on the pinion, letter: s, is: w_1*h_m_1 - w_2*h_m_2}
v_soft: {tex: 'v_{\mathrm{soft}}', means: How much softer the pinion's material is, letter: e, is: w_1 - w_2}
v_shift: {tex: 'v_{\mathrm{shift}}', means: Thickening by the shifts, letter: x, is: mean(30*x_i*(2 - x_i)/z_v_i)}
v_bore:
  {tex: 'v_{\mathrm{bore}}', means: Size of the bores, letter: b,
   is: mean(I_ext_i*((11*r_h_i/(6*r_f_i))**2 - 1))}
v_fillet: {tex: 'v_{\mathrm{fillet}}', means: Size of the fillets, letter: r, is: mean(rho_P_i) - 0.38}
v_load: {tex: 'v_{\mathrm{load}}', means: "Load, against the reference pair's", letter: q, is: ln(Q/0.000739)}

v_tip: {tex: 'v_{\mathrm{tip}}', means: Lengthening of the tips, letter: h, from: rings, is: mean(h_a_i - 1)}
v_tipsq: {tex: 'v_{\mathrm{tipsq}}', means: Its mean square, letter: k, from: rings, is: mean((h_a_i - 1)**2)}
v_tipdiff:
  {tex: 'v_{\mathrm{tipdiff}}', means: How much longer the pinion's tip is, letter: g, from: rings,
   is: w_1*(h_a_1 - 1) - w_2*(h_a_2 - 1)}
t_f_i:
  tex: 't_{f,#}'
  means: Thickness of the tooth at its root
  from: rings
  is: (pi/2 + 2*h_f_i*tan(alpha))*(1 - 4*(h_f_i - x_i)/z_v_i)
  in_code: max((pi/2 + 2*h_f_i*tan(alpha))*(1 - 4*(h_f_i - x_i)/z_v_i), 0.5)
y_f_i: {tex: 'y_{f,#}', means: Bending of the length that a deeper root adds, from: rings, is: (h_f_i - 1.25)*(2/t_f_i)**3}
v_root: {tex: 'v_{\mathrm{root}}', means: Its mean, letter: l, from: rings, is: mean(y_f_i)}
v_arm:
  {tex: 'v_{\mathrm{arm}}', means: "The same, times the change in the load's arm", letter: f, from: rings,
   is: mean(y_f_i*(h_a_i + h_f_i - 2.25 - h_m_i))}
v_open:
  {tex: 'v_{\mathrm{open}}', means: Opening of the centres beyond the usual backlash, letter: o,
   from: rings, is: "max(a_w - a_0 - 0.1, 0)"}
v_ring: {tex: 'v_{\mathrm{ring}}', means: Weight of the ring, letter: i, from: rings, is: 2*w_2*I_ring}
v_rim: {tex: 'v_{\mathrm{rim}}', means: Thickness of its rim, letter: m, from: rings, is: v_ring*ln((r_f_2 - r_h_2)/5)}
v_hollow: {tex: 'v_{\mathrm{hollow}}', means: Hollowness of its flanks, letter: v, from: rings, is: 30*v_ring/abs(z_v_2)}
v_hertz: {tex: 'v_{\mathrm{hertz}}', means: Width of its contact, letter: c, from: rings, is: I_ring*sqrt(rho_rel*Q)}
v_pinion: {tex: 'v_{\mathrm{pinion}}', means: Depth of that contact on the pinion, letter: j, from: rings, is: 2*w_1*h_m_1*I_ring}

v_helix: {tex: 'v_{\mathrm{helix}}', means: Slant of the contact lines, letter: y, from: helical, else: 0, is: sin(beta_b)**2}
v_narrow:
  {tex: 'v_{\mathrm{narrow}}', means: Narrowness of the face, letter: L, from: helical, is: 10*m/b,
   in_code: 10*m/b if beta > 0 else 0}
v_groove: {tex: 'v_{\mathrm{groove}}', means: Share of the groove in the whole width, letter: G, from: helical, else: 0, is: b_groove/(b + b_groove)}
lambda_i: {tex: '\lambda_{#}', means: Slenderness of the body as a plate, from: helical, is: (r_i - r_h_i)*m/b}
tau_i: {tex: '\tau_{#}', means: Shear of that plate, from: helical, is: lambda_i*abs(ln(r_i/r_h_i))}
v_bend: {tex: 'v_{\mathrm{bend}}', means: Bending of the bodies, letter: U, from: helical, is: (1 - I_double)*mean(lambda_i**2)}
v_shear: {tex: 'v_{\mathrm{shear}}', means: Shear of the bodies, letter: V, from: helical, is: (1 - I_double)*mean(tau_i)}
v_tilt: {tex: 'v_{\mathrm{tilt}}', means: Tilt of the bodies, letter: W, from: helical, is: (1 - I_double)*mean(tau_i**2)}

A_0: {tex: 'A_{0}', means: "Curvature of the reference pair's parabola", part: parabola}
B_0: {tex: 'B_{0}', means: "Peak of that parabola", part: parabola}
Cz: {tex: 'C_{z}', means: Factor for the number of teeth, part: Cz}
Calpha: {tex: 'C_{\alpha}', means: Factor for the pressure angle, part: Calpha}
C_shift: {tex: 'C_{\mathrm{shift}}', means: Factor for the profile shifts, part: Cx}
C_body: {tex: 'C_{\mathrm{body}}', means: Factor for the bores and fillets, part: Cr}
C_load: {tex: 'C_{\mathrm{load}}', means: "Factor for the load, which widens the contact", part: Cq}
C_ratio: {tex: 'C_{\mathrm{ratio},@}', means: Factor for unequal gears, part: Cu}
C_rack: {tex: 'C_{\mathrm{rack},@}', means: Factor for the height of the teeth, part: Ch, from: rings, else: 1}
C_open: {tex: 'C_{\mathrm{open},@}', means: Factor for opened centres, part: Co, from: rings, else: 1}
C_ring: {tex: 'C_{\mathrm{ring},@}', means: "Factor for a ring's teeth and rim", part: Ci, from: rings, else: 1}
Cbeta: {tex: 'C_{\beta,@}', means: Factor for slanting lines and free faces, part: Cbeta, from: helical, else: 1}

c_shared: {tex: 'c_{\mathrm{shared}}', means: Compliance that a loaded tooth shares with its neighbours, part: K}
c_internal: {tex: 'c_{\mathrm{internal}}', means: "What a ring changes in that", part: Ki, from: rings, else: 0}
c_plate: {tex: 'c_{\mathrm{plate}}', means: "Compliance of the bodies as plates, under the axial force", part: P, from: helical, else: 0}
c_twist:
  tex: 'c_{\mathrm{twist}}'
  means: Compliance of the bodies in twist
  is: 1.3/pi*(1 - v_helix)*(1 - v_groove)*mean(r_b_i**2*abs(1/r_h_i**2 - 1/r_f_i**2))
c_series:
  {tex: 'c_{\mathrm{series}}', means: All compliance that yields under the whole load,
   is: c_shared + c_internal + c_plate + c_twist}

J:
  {tex: J, means: How many tooth pairs on either side of the path's middle can carry load,
   is: 1 + I_ring + (eps_alpha + eps_beta)/2}
N_s: {tex: 'N_{s}', means: Number of slices across one helix, from: helical, else: 1, is: 20}
eta: {tex: '\eta_{s}', means: "Place of a slice, from −1 to 1 at the end that leads", letter: N, from: helical, else: 0, is: (2*s - 1)/N_s - 1}
rho_j_i:
  tex: '\rho_{#,@}'
  means: Roll length at which the pair's involutes touch, or would touch
  is: [r_b_1*tan(alpha_w) + (n + j + eps_beta*eta/2)*p_b, L - rho_j_1]
xi:
  {tex: '\xi_{@}', means: "Place along the path, scaled to that of the reference pair", letter: n,
   is: "min(max(1.6535*(rho_j_1 - rho_m_1)/(eps_alpha*p_b), -1), 1)"}
k_T:
  tex: 'k_{T,@}'
  means: "Stiffness of one tooth pair over the whole face, in N/mm"
  is: E*b*Cz*Calpha*C_shift*C_body*C_load*C_ratio*C_rack*C_open*C_ring*Cbeta*(A_0*xi**2 + B_0)
c_own: {tex: 'c_{@}', means: "Its own compliance, without what it shares", is: E*b/k_T - c_shared - c_internal}
Delta_i:
  {tex: '\Delta_{#,@}', means: How far the pair has run into the undercut,
   is: "min(max(rho_u_i - rho_j_i, 0), 2*rho_u_i)"}
g_j_i:
  tex: 'g_{#,@}'
  means: "Gap that this gear's tip corner or undercut opens"
  is: kappa_i*max(rho_j_i - rho_a_i, 0)**2 + Delta_i**2*(3*rho_u_i - Delta_i)/(6*r_b_i**2)
g: {tex: 'g_{@}', means: "Gap of the tooth pair, along the flank's normal", is: (g_j_1 + g_j_2)*cos(beta_b)}
delta:
  {tex: '\delta', means: "Deflection of the teeth, without the compliance in series",
   solves: "total(max(delta - g, 0)/(N_s*c_own))", is: Q}
k: {tex: k, means: "Secant mesh stiffness, in N/mm", is: E*b*Q/(delta + Q*c_series)}

eps_load:
  {tex: '\varepsilon_{\mathrm{load}}', means: What the load adds to the contact ratio, letter: C,
   from: helical, is: sqrt(rho_rel*Q)/(sqrt(eps_left)*tan(alpha))}
eps_back:
  {tex: '\varepsilon_{\mathrm{back}}', means: What it wins back from the undercut, letter: I,
   from: helical, is: sqrt(eps_load*eps_lost)}
eps_eff: {tex: '\varepsilon_{\mathrm{eff}}', means: Number of tooth pairs that carry in effect, part: Em, from: helical}
k_mean:
  {tex: 'k_{\mathrm{mean}}', means: "Mean mesh stiffness, in N/mm", from: helical,
   is: E*b*eps_eff/(c_own_typical + eps_eff*c_series)}
