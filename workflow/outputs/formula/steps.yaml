# The steps in their order, with the symbols that each one finds. A level leaves out those that it
# does not have. Text under a level's name stands from that level on, and under `only` in it alone.
# An empty line starts a paragraph. Between dollar signs stands an expression, as in symbols.yaml. A name that ends in _typical is
# that symbol at a typical slice.

- title: The inputs
  text:
    - >-
      Index $i$ is 1 for the pinion and 2 for the gear, so an equation with $i$ holds for each.
      You need the normal module $m$, the face width $b$ and the bores $d_h_i$ in mm, the normal
      force $F$ in N, and the moduli $E_i$ in MPa. You also need the teeth $z_i$, the shifts $x_i$,
      the pressure angle $alpha$, and the tip radius $rho_P_i$ of each gear's rack. Lengths without
      a unit are in modules, and angles are in radians.
    - rings: >-

        The addenda are $h_a_i$, and the dedenda $h_f_i$. The centre distance $a$ is in mm, and
        always positive. A ring is gear 2, and has negative teeth. Its $d_h_2$ is its outside
        diameter, its $rho_P_2$ is its root fillet, and a positive shift thickens its teeth.
    - helical: >-

        The helix angle $beta$ is positive for either hand. For a double helical pair $I_double$ is
        1, and $b$ is the width of both helices without the gap $b_gap$ between them. If they meet
        with no gap at all, $I_joined$ is 1 too. For a single helix, $I_double$, $b_gap$ and
        $I_joined$ are 0.

- title: Radii
  text:
    - These are the reference, base, tip, root and held radii.
    - rings: A ring's come out negative, and so do its roll lengths below.
    - helical: They lie in the transverse section.
  finds: [alpha_t, beta_b, z_v_i, I_ext_i, I_ring, sigma_i, r_i, r_b_i, r_a_i, r_f_i, r_h_i]

- title: The path of contact
  text:
    - >-
      Solve the first equation for the working pressure angle without backlash, $alpha_0$. A roll
      length $rho$ runs along the line of action from a gear's base circle. Subscript $a$ marks the
      tip, and $m$ the middle of the path.
    - rings: If your drawing gives no centre distance, take $a_w$ as $a_0$.
  finds: [alpha_0, a_0, a_w, alpha_w, L, p_b, rho_a_i, eps_alpha, eps_beta, rho_m_i, n_m, h_m_i, rho_rel]

- title: Tip corners and undercut
  text:
    - >-
      Beyond the path, a tip corner's gap opens as a parabola of curvature $kappa_i$. Undercut
      removes the involute up to $rho_u_i$, which is 0 for most gears.
  finds: [rho_c_i, kappa_i, l_u_i, rho_u_i, eps_lost, eps_left]

- title: The variables
  text:
    - >-
      Angle brackets are a weighted mean over both gears: $mean(f_i)$ is $w_1*f_1 + w_2*f_2$.
      Each variable $v$ here is 0 for the reference pair, of 30/30 teeth at 20°.
  finds:
    [E, w_i, Q, v_teeth, v_size, v_angle, v_ratio, v_depth, v_skew, v_soft, v_shift, v_bore,
     v_fillet, v_load]

- title: The variables of other racks and of rings
  text:
    - Those from $v_ring$ on are 0 for an external pair.
  finds:
    [v_tip, v_tipsq, v_tipdiff, t_f_i, y_f_i, v_root, v_arm, v_open, v_ring, v_rim, v_hollow,
     v_hertz, v_pinion]

- title: The variables of the helix
  text:
    - >-
      The axial force bends each gear body like a plate. The last three variables stand for its
      bending, shear and tilt. Two helices cancel that force.
  finds: [v_helix, v_narrow, v_gap, lambda_i, tau_i, v_bend, v_shear, v_tilt]

- title: What holds at every position
  text:
    - Each $C$ is a factor on the stiffness, and each $c$ is a compliance times $E*b$.
  finds: [A_0, B_0, Cz, Calpha, C_shift, C_body, C_load, c_shared, c_ring, c_plate, c_twist, c_series]

- title: Each tooth pair
  text:
    - >-
      The position $n$ runs from −0.5 to 0.5 in one mesh cycle. It is 0 when pair 0 is at the pitch
      point, and rises as the pinion drives. Pair $j$ is that many base pitches ahead.
    - only:
        spur: Work this step and the next for each whole $j$ within 2 of $n_m$.
        rings: Work this step and the next for each whole $j$ within 3 of $n_m$.
        helical: >-
          That holds at the middle of a helix. Cut the helix into slices, numbered by $s$ from 1 to
          $N_s$, each of which is a spur pair at its own position. A second helix is the mirror image,
          and needs no slices of its own. Work this step and the next for each slice of each whole $j$
          within 6 of $n_m$.
  finds: [N_s, eta, rho_j_i, xi, C_ratio, C_rack, C_open, C_ring, Cbeta, k_T, c_own]

- title: The gaps
  text:
    - A gap is 0 on the path of contact.
  finds: [Delta_i, g_j_i, g]

- title: The mesh stiffness
  text:
    - >-
      The teeth deflect by $delta$ until those whose gaps have closed carry the load. That equation
      is linear once you know which they are. Solve it for the gaps of 0, then take in the least gap
      that is still under $delta$, and repeat. The stiffness $k$ is in N/mm.
  finds: [delta, k]

- title: The mean, without slices
  text:
    - >-
      If you need only the mean stiffness, skip the three steps before this one. One typical slice,
      marked by a bar, then stands for all, and $eps_eff$ tooth pairs carry.
  finds:
    [xi_typical, eta_typical, C_ratio_typical, C_rack_typical, C_open_typical, C_ring_typical,
     Cbeta_typical, k_T_typical, c_own_typical, eps_load, eps_back, eps_eff, k_mean]
