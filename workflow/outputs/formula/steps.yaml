# The steps in their order, with the symbols that each one takes or finds. A level leaves out those
# that it does not have. Text under a level's name stands from that level on, and under `only` in
# it alone. An empty line starts a paragraph. Between dollar signs stands an expression, as in
# symbols.yaml. A name that ends in _typical is that symbol at a typical slice.

- title: The inputs
  takes: [m, b, F, z_i, x_i, alpha, rho_P_i, d_h_i, E_i, h_a_i, h_f_i, a, beta, I_double, I_joined, b_groove, n]
  text:
    - >-
      Index $i$ is 1 for the pinion and 2 for the gear, so an equation with $i$ holds for each.
      In the equations, angles are in radians, and the lengths that they give are in modules.
    - only:
        spur: The pinion's torque in N mm is $F*m*r_b_1$.
        rings: The pinion's torque in N mm is $F*m*r_b_1$.
        helical: The pinion's torque in N mm is $F*m*r_b_1*cos(beta_b)$.
    - rings: >-

        If your drawing gives a tip or a root diameter in mm, it is $2*m*abs(r_a_i)$ or
        $2*m*abs(r_f_i)$, and step 2 then gives the addendum or the dedendum. A ring is gear 2. As in
        ISO 21771, enter its $z_2$ as negative, and a shift that thickens its teeth as positive. Its
        $d_h_2$ is its outside diameter, entered as positive, and its $rho_P_2$ is the radius of its
        root fillet, in modules.
    - helical: >-

        For two helices, $F$ and $b$ are the totals of both in every equation. So $b$ is the overall
        width less $b_groove$.

- title: Radii
  text:
    - These are the radii of the reference, base, tip and root circles, and of the rigid support.
    - rings: A ring's radii come out negative. So do its roll lengths below, and its pair's $L$ and $a_w$.
    - helical: All of them lie in the transverse section, and $z_v_i$ is the virtual number of teeth.
  finds: [alpha_t, beta_b, z_v_i, I_ext_i, I_ring, sigma_i, r_i, r_b_i, r_a_i, r_f_i, r_h_i]

- title: The path of contact
  text:
    - >-
      Solve the first equation for $alpha_0$, the working pressure angle without backlash. Newton's
      method does that in a few steps. A roll length $rho$ runs
      along the line of action from a gear's base circle, to its tip or to the middle of the path.
      That middle lies $1 + h_m_i$ under the tip.
    - rings: If your drawing gives no centre distance, take $a_w$ as $a_0$.
  finds: [alpha_0, a_0, a_w, alpha_w, L, p_b, rho_a_i, eps_alpha, eps_beta, rho_m_i, n_m, h_m_i, rho_rel, J]

- title: Tip corners and undercut
  text:
    - >-
      Beyond the path, a tip corner's gap opens as a parabola with the factor $kappa_i$. The mate's
      flank has the radius $rho_c_i$ there, which may come out negative if the mate is undercut. A
      gear is undercut if $l_u_i$ is above 0, and then has no involute up to the roll length $rho_u_i$.
    - rings: Undercut reduces the contact ratio by $eps_lost$.
  finds: [rho_c_i, kappa_i, l_u_i, rho_u_i, eps_lost, eps_left]

- title: The variables
  text:
    - >-
      Angle brackets are a weighted mean over both gears: $mean(f_i)$ is $w_1*f_1 + w_2*f_2$. Each
      variable $v$ measures a departure from the paper's gear A. That pair has 30/30 teeth at 20°, a rack
      tip radius of 0.38, bores of 6/11 of the root diameter, and a load $Q$ of 0.000739.
  finds:
    [E, w_i, Q, v_teeth, v_size, v_angle, v_ratio, v_depth, v_skew, v_soft, v_shift, v_bore,
     v_fillet, v_load]

- title: The variables of other racks
  text:
    - A deeper root adds the bending $y_f_i$ to a tooth whose root is $t_f_i$ thick.
  finds: [v_tip, v_tipsq, v_tipdiff, t_f_i, y_f_i, v_root, v_arm, v_open]

- title: The variables of a ring
  text:
    - These variables are 0 for an external pair.
  finds: [v_ring, v_rim, v_hollow, v_hertz, v_pinion]

- title: The variables of the helix
  text:
    - >-
      The axial force bends each gear body like a plate. The last three variables stand for its
      bending, shear and tilt. Two helices cancel that force.
  finds: [v_helix, v_narrow, v_groove, lambda_i, tau_i, v_bend, v_shear, v_tilt]

- title: Values that are the same at every position
  text:
    - Each $C$ is a factor on the stiffness, and each $c$ is a compliance times $E*b$.
  finds: [A_0, B_0, Cz, Calpha, C_shift, C_body, C_load, c_shared, c_internal, c_plate, c_twist, c_series]

- title: Each tooth pair
  text:
    - >-
      The position $n$ runs from −0.5 to 0.5 in one mesh cycle, and rises as the pinion drives. Tooth
      pair $j$ is $j$ base pitches ahead of pair 0. Work this step and the next for every integer $j$
      from $n_m - J$ to $n_m + J$. The pair lies at $xi$ along the path, and has the stiffness $k_T$.
    - helical: >-

        The position $n$ of a helix is taken at the middle of its width. Cut the helix into slices, numbered by $s$
        from 1 to $N_s$, and work each slice of each tooth pair. A second helix is the mirror image,
        and needs no slices of its own.
  finds: [N_s, eta, rho_j_i, xi, C_ratio, C_rack, C_open, C_ring, Cbeta, k_T, c_own]

- title: The gaps
  text:
    - A gap $g$ is 0 on the path of contact, except where the pair has run $Delta_i$ into an undercut.
  finds: [Delta_i, g_j_i, g]

- title: The mesh stiffness
  text:
    - >-
      The teeth deflect by $delta$ modules, and each gap under $delta$ closes. To find $delta$, first
      take only the gaps of 0 as closed, which makes its equation linear. If an open gap is under
      that $delta$, close the smallest such gap and solve again. The stiffness $k$ is in N/mm.
  finds: [delta, k]

- title: The mean, without slices
  text:
    - >-
      For the mean stiffness alone, this step replaces steps 10 to 12. One typical slice stands for
      all, and $eps_eff$ tooth pairs carry the load. The load lengthens the path by $eps_load$, and
      recovers $eps_back$ of what an undercut has lost.
  finds:
    [xi_typical, eta_typical, C_ratio_typical, C_rack_typical, C_open_typical, C_ring_typical,
     Cbeta_typical, k_T_typical, c_own_typical, eps_load, eps_back, eps_eff, k_mean]
