# The words of engineers' tables, by language. A new language is one more block, and no new code.
# Letter case, spaces and punctuation do not count. Each part of a block may be left out.
#
#   encoding       the code page of that language's CSV files, if it is not Windows-1252
#   quantities     headings, by the key that they stand for; their unit is stated beside them
#   with_unit      headings that are their own unit
#   gears          the names of a pair's gears. A ring is a gear with negative teeth
#   fillers        words between a quantity and its gear, or around a gear's name
#   abbreviations  short words within a heading
#   units          further spellings of a unit; `none` is a pure number
#   hands          of a helix
#   others         headings of what cannot change a result
#   steels, other_materials   words within a material's name
#
# Left out on purpose, for having two readings: d, F, n, "diameter" and "load".

symbols:
  quantities:
    teeth: [z]
    pinion.teeth: [Np]
    gear.teeth: [Ng]
    module_mm: [m, mn]
    transverse_module_mm: [mt]
    diametral_pitch_per_in: [DP, Pd]
    pressure_angle_deg: [alpha, alpha n, α, αn, PA, NPA]
    transverse_pressure_angle_deg: [alpha t, αt]
    helix_angle_deg: [beta, β]
    face_width_mm: [b, FW]
    center_distance_mm: [a, aw, CD]
    profile_shift: [x, xn]
    bore_diameter_mm: [di]
    tip_diameter_mm: [da, OD]
    root_diameter_mm: [df]
    span_mm: [Wk]
    tooth_thickness_mm: [sn]
    torque_Nm: [T]
    tangential_force_N: [Ft]
    force_N: [Fn, Fbn]
    power_kW: [P]
    speed_rpm: [n1]
    gear_speed_rpm: [n2]
    youngs_modulus_GPa: [E]
    poisson_ratio: [nu, ν]
    rack.addendum: [haP]
    rack.dedendum: [hfP]
    rack.tip_radius: [rho fP, ρfP]
    pitch_diameter_mm: [PCD]
    base_diameter_mm: [db]
    contact_ratio: [εα, eps alpha]
    overlap_ratio: [εβ, eps beta]
    total_contact_ratio: [εγ, eps gamma]
  with_unit:
    power_hp: [HP]
    power_kW: [kW]
    speed_rpm: [RPM]
  # These count only as they are written: the small letter is a thickness, a pitch, a tooth space
  # or a speed, and the capital N is a number of teeth.
  exact: [T, P, E, Np, Ng, PA, n1, n2]

english:
  quantities:
    name: [design, parameter, variant, case]
    teeth: [number of teeth, number teeth, tooth count, tooth number, teeth number, teeth count]
    module_mm: [normal module]
    diametral_pitch_per_in: [diametral pitch, normal diametral pitch]
    pressure_angle_deg: [normal pressure angle]
    helix_angle_deg: [helix, helical angle]
    face_width_mm: [width, tooth width, face]
    center_distance_mm: [centers, working center distance, operating center distance]
    profile_shift:
      - shift
      - profile shift coefficient
      - profile shift factor
      - addendum modification coefficient
    bore_diameter_mm: [bore, inner diameter]
    tip_diameter_mm: [outside diameter, tip circle diameter, addendum diameter]
    root_diameter_mm: [root circle diameter]
    span_mm: [base tangent length]
    tooth_thickness_mm: [normal tooth thickness]
    tip_relief.amount_um: [tip relief]
    root_relief.amount_um: [root relief]
    torque_Nm: [input torque]
    gear_torque_Nm: [output torque]
    force_N: [normal force]
    power_kW: [input power]
    speed_rpm: [input speed, rotational speed]
    gear_speed_rpm: [output speed]
    youngs_modulus_GPa: [elastic modulus, modulus of elasticity, E modulus]
    poisson_ratio: [Poissons ratio]
    rack.addendum: [addendum coefficient, addendum factor]
    rack.dedendum: [dedendum coefficient, dedendum factor]
    pitch_diameter_mm: [pitch circle diameter, reference diameter, reference circle diameter]
    base_diameter_mm: [base circle diameter]
    whole_depth_mm: [tooth depth, total depth, tooth height]
    ratio: [gear ratio, transmission ratio, speed ratio, reduction ratio, tooth ratio]
    contact_ratio: [transverse contact ratio, profile contact ratio]
    overlap_ratio: [face contact ratio, axial contact ratio, overlap contact ratio]
    hand: [hand of helix, helix hand, helix direction, direction of helix]
    material_name: [material, material grade, steel, steel grade]
    planets: [number of planets, number planets, planet count]
  gears:
    pinion: [pinion, driver, driving, input gear, small gear]
    gear: [gear, wheel, gearwheel, driven, bull, output gear, large gear]
    sun: [sun]
    planet: [planet]
    ring: [ring, annulus, internal gear]
  fillers: [of, of the, on, on the, at, at the, for, gear, wheel, data, s]
  abbreviations:
    {dia: diameter, diam: diameter, ø: diameter, "no": number, nr: number, num: number,
     press: pressure, ang: angle, coeff: coefficient, coef: coefficient, mod: module, ctr: center,
     dist: distance, norm: normal, trans: transverse, ref: reference, thk: thickness,
     prof: profile, mat: material, matl: material}
  units:
    none: [unit, units]
  hands:
    right: [R, RH, right, right hand, right handed]
    left: [L, LH, left, left hand, left handed]
    none: [spur, straight, none]
  others:
    [note, notes, comment, comments, remark, remarks, description, id, "no", nr, item, pos, position,
     rev, revision, date, project, customer, supplier, manufacturer, price, cost, weight, mass,
     quantity, qty, status, author, stage, oil, part, drawing, article, order, serial]
  steels: [steel, AISI, SAE, nitralloy, SCM, SNCM]
  other_materials:
    [POM, PA, PEEK, PBT, PPS, PPA, PET, PTFE, ABS, PLA, PETG, UHMWPE, nylon, polyamide, acetal, Delrin,
     plastic, polymer, bronze, brass, CuSn, CuAl, CuZn, aluminium, aluminum, AlSi, AlMg, titanium,
     cast iron, grey iron, gray iron, ductile iron, nodular iron, ADI, GJL, GJS, GG, GGG, sintered]

german:
  quantities:
    name: [Bezeichnung, Benennung, Variante]
    teeth: [Zähnezahl, Zaehnezahl, Zahnzahl, Zähne]
    module_mm: [Modul, Normalmodul]
    transverse_module_mm: [Stirnmodul]
    pressure_angle_deg: [Eingriffswinkel, Normaleingriffswinkel]
    transverse_pressure_angle_deg: [Stirneingriffswinkel]
    helix_angle_deg: [Schrägungswinkel, Schraegungswinkel]
    face_width_mm: [Zahnbreite, Breite, Radbreite]
    center_distance_mm: [Achsabstand]
    profile_shift: [Profilverschiebungsfaktor, Profilverschiebung]
    bore_diameter_mm: [Bohrung, Bohrungsdurchmesser, Innendurchmesser]
    shaft_diameter_mm: [Wellendurchmesser]
    outer_diameter_mm: [Außendurchmesser, Aussendurchmesser]
    tip_diameter_mm: [Kopfkreisdurchmesser, Kopfkreis]
    root_diameter_mm: [Fußkreisdurchmesser, Fusskreisdurchmesser, Fußkreis]
    span_mm: [Zahnweite]
    span_teeth: [Messzähnezahl, Meßzähnezahl]
    tooth_thickness_mm: [Zahndicke, Normalzahndicke]
    tip_relief.amount_um: [Kopfrücknahme]
    lead_crowning_um: [Breitenballigkeit]
    profile_crowning_um: [Höhenballigkeit]
    torque_Nm: [Drehmoment, Antriebsmoment, Nenndrehmoment, Antriebsdrehmoment]
    gear_torque_Nm: [Abtriebsmoment, Abtriebsdrehmoment]
    tangential_force_N: [Umfangskraft]
    force_N: [Normalkraft, Zahnnormalkraft]
    power_kW: [Leistung, Nennleistung]
    speed_rpm: [Drehzahl, Antriebsdrehzahl]
    gear_speed_rpm: [Abtriebsdrehzahl]
    youngs_modulus_GPa: [Elastizitätsmodul, E-Modul]
    poisson_ratio: [Querkontraktionszahl, Poissonzahl, Querdehnzahl]
    addendum: [Kopfhöhe, Zahnkopfhöhe]
    dedendum: [Fußhöhe, Zahnfußhöhe]
    rack.addendum: [Kopfhöhenfaktor]
    rack.dedendum: [Fußhöhenfaktor]
    pitch_diameter_mm: [Teilkreisdurchmesser, Teilkreis, Wälzkreisdurchmesser]
    base_diameter_mm: [Grundkreisdurchmesser, Grundkreis]
    whole_depth_mm: [Zahnhöhe]
    ratio: [Übersetzung, Zähnezahlverhältnis, Übersetzungsverhältnis]
    contact_ratio: [Profilüberdeckung, Überdeckung]
    overlap_ratio: [Sprungüberdeckung]
    total_contact_ratio: [Gesamtüberdeckung]
    hand: [Flankenrichtung, Schrägungsrichtung, Steigungsrichtung]
    material_name: [Werkstoff]
    planets: [Planetenanzahl, Anzahl Planeten, Anzahl der Planeten]
    diameter_mm: [Durchmesser]
    depth_um: [Tiefe]
  gears:
    pinion: [Ritzel, Antriebsrad, treibend]
    gear: [Rad, Großrad, Gegenrad, Abtriebsrad, getrieben]
    sun: [Sonne, Sonnenrad]
    planet: [Planetenrad]
    ring: [Hohlrad]
  fillers: [am, des, der]
  units:
    none: [Einheit]
    rpm: [U/min]
  hands:
    right: [rechts, rechtssteigend]
    left: [links, linkssteigend]
    none: [gerade]
  others: [Bemerkung, Anmerkung, Datum, Projekt, Kunde, Qualität, Verzahnungsqualität, Härte, Stufe]
  steels: [Stahl, Einsatzstahl, Vergütungsstahl]
  other_materials: [Kunststoff, Polyamid, Messing, Grauguss, Gusseisen, Sphäroguss]

chinese:
  encoding: gb18030
  quantities:
    name: [名称, 参数, 参数名称, 方案]
    teeth: [齿数, 齒數]
    module_mm: [模数, 法向模数, 法面模数, 模數]
    transverse_module_mm: [端面模数]
    pressure_angle_deg: [压力角, 法向压力角, 法面压力角, 齿形角, 壓力角]
    transverse_pressure_angle_deg: [端面压力角]
    helix_angle_deg: [螺旋角]
    face_width_mm: [齿宽, 齒寬]
    center_distance_mm: [中心距]
    profile_shift: [变位系数, 径向变位系数, 法向变位系数, 變位係數]
    bore_diameter_mm: [孔径, 内孔直径, 轴孔直径, 内径]
    shaft_diameter_mm: [轴径]
    outer_diameter_mm: [外圆直径]
    tip_diameter_mm: [齿顶圆直径]
    root_diameter_mm: [齿根圆直径]
    span_mm: [公法线长度]
    span_teeth: [跨齿数]
    tooth_thickness_mm: [齿厚, 法向齿厚]
    tip_relief.amount_um: [齿顶修形量, 修缘量]
    lead_crowning_um: [鼓形量]
    torque_Nm: [扭矩, 转矩, 输入扭矩, 输入转矩]
    gear_torque_Nm: [输出扭矩, 输出转矩]
    tangential_force_N: [圆周力, 切向力]
    force_N: [法向力]
    power_kW: [功率, 输入功率]
    speed_rpm: [转速, 输入转速]
    gear_speed_rpm: [输出转速]
    youngs_modulus_GPa: [弹性模量, 杨氏模量]
    poisson_ratio: [泊松比]
    addendum: [齿顶高]
    dedendum: [齿根高]
    rack.addendum: [齿顶高系数]
    rack.dedendum: [齿根高系数]
    clearance_factor: [顶隙系数]
    pitch_diameter_mm: [分度圆直径, 节圆直径]
    base_diameter_mm: [基圆直径]
    whole_depth_mm: [全齿高, 齿高]
    ratio: [传动比, 齿数比]
    contact_ratio: [重合度, 端面重合度]
    overlap_ratio: [纵向重合度, 轴向重合度]
    total_contact_ratio: [总重合度]
    hand: [旋向, 螺旋方向]
    material_name: [材料, 材质]
    planets: [行星轮个数, 行星轮数]
    diameter_mm: [直径]
    depth_um: [深度]
  gears:
    pinion: [小齿轮, 小轮, 主动轮, 主动齿轮]
    gear: [大齿轮, 大轮, 从动轮, 从动齿轮, 被动轮, 齿轮]
    sun: [太阳轮]
    planet: [行星轮]
    ring: [齿圈, 内齿圈, 内齿轮]
  units:
    none: [单位]
    mm: [毫米]
    um: [微米]
    deg: [度]
    kW: [千瓦]
    N m: [牛米]
    rpm: [转/分]
  hands:
    right: [右, 右旋]
    left: [左, 左旋]
    none: [直齿]
  others: [备注, 序号, 编号, 项目, 日期, 精度等级, 热处理, 硬度]
  steels: [钢]
  other_materials: [尼龙, 塑料, 聚甲醛, 青铜, 黄铜, 铸铁, 铝, HT, QT]

french:
  gears:
    pinion: [pignon]
    gear: [roue]
