use super::*;

fn read(text: &str) -> Result<Catalogue> {
    Catalogue::parse("s.csv", text, &DMat3::IDENTITY)
}

/// The catalogue must hold the stars at (30°, 10.5°) and (200.25°, −0.5°), of magnitudes 1.2 and 2.5.
#[track_caller]
fn notes_on_the_two_stars(text: &str) -> Vec<String> {
    let Catalogue { stars, notes } = read(text).unwrap_or_else(|error| panic!("{text}\ngave {error}"));
    assert_eq!(stars.len(), 2, "{text}");
    for (got, (ra, dec, magnitude)) in stars.iter().zip([(30.0, 10.5, 1.2), (200.25, -0.5, 2.5)]) {
        let want = star(ra, dec, magnitude, 0.0, &DMat3::IDENTITY);
        assert!(got.direction.abs_diff_eq(want.direction, 1e-6) && got.flux == want.flux, "{text}");
    }
    notes
}

#[track_caller]
fn assert_all_give_the_two_stars(texts: &[&str]) {
    texts.iter().for_each(|text| assert_eq!(notes_on_the_two_stars(text), [""; 0], "{text}"));
}

#[test]
fn sexagesimal_angles_are_read_in_one_cell_or_several() {
    assert_all_give_the_two_stars(&[
        "RAJ2000,DEJ2000,Vmag\n02 00 00.0,+10 30 00,1.2\n13:21:00,-00:30:00,2.5",
        "ra;dec;mag\n2h00m00,0s;10d30;1,2\n13h 21m;−0° 30′ 00″;2,5",
        "ra,dec,mag\n30d00m00s,+10°30'00\",1.2\n200.25 deg,-00 30.0,2.5",
        "ra_dms,dec,mag\n30:00:00,10:30,1.2\n200:15:00,-0:30,2.5",
        "RAh,RAm,RAs,DE-,DEd,DEm,DEs,Vmag\n2,0,0.0,+,10,30,0,1.2\n13,21,0,-,0,30,0,2.5",
        "dec_sec,dec_min,dec_deg,ra_min,ra_hours,mag\n0,30,+10,0,2,1.2\n0,30,-00,21,13,2.5",
        "RA,,,Dec,,,V\n2,0,0,10,30,0,1.2\n13,21,0,0,-30,0,2.5",
        "name ra dec mag\na 02 00 00.0 +10 30 00 1.2\nb 13 21 00.0 -00 30 00 2.5",
        "_RAJ2000;_DEJ2000;RAJ2000;DEJ2000;Vmag\n030.0000;+10.5000;02 00 00;+10 30 00;1.20\n;;13 21 00;-00 30 00;2.50",
        "RAB1950,DEB1950,RAhms,DEdms,RAdeg,DEdeg,Vmag\n1,1,02 00 00,+10 30 00,,,1.2\n1,1,,,200.25,-0.5,2.5",
    ]);
}

#[test]
fn a_unit_is_taken_from_a_name_a_row_or_a_header() {
    let radians = "0.52359878 0.18325957 1.2\n3.49502183 -0.00872665 2.5";
    for header in [
        "ra_rad dec_rad mag",
        "RA (radians) Dec [rad] V (mag)",
        "ra dec mag\ndouble double float32\nrad rad mag\n--- --- ---",
        "# ra dec mag\n# rad rad mag",
        "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: c.ra, datatype: float64, description: 'not, unit: deg,\n\
         #     at all', unit: rad}\n# - {name: c.dec, unit: rad}\n# - {name: mag}\n# schema: astropy-2.0\nc.ra c.dec mag",
        "# %ECSV 1.0\n# ---\n# datatype:\n# -\n#   name: ra\n#   description: A star's place\n#   unit: rad\n# -\n\
         #   name: dec\n#   unit: 'rad'\n#   meta:\n#     ucd: pos.eq.dec\n# -\n#   name: mag\nra dec mag",
    ] {
        assert_all_give_the_two_stars(&[&format!("{header}\n{radians}")]);
    }
    assert_all_give_the_two_stars(&[
        "RA/h,Dec/°,mag\n2,10.5,1.2\n13.35,-0.5,2.5",
        "ra,dec,mag\nhourangle,deg,\n2,10.5,1.2\nra,dec,mag\nhourangle,deg,\n13.35,-0.5,2.5",
        "ra\tdec\tmag\n10N\tN\tN\n30\t10.5\t1.2\n200.25\t-0.5\t2.5",
        "RA_ICRS,DE_ICRS,Rad,gmag,Gmag\n30,10.5,3,9,1.2\n200.25,-0.5,4,9,2.5",
    ]);
}

#[test]
fn the_archives_own_layouts_are_read() {
    let vizier = "#\n#INFO\t-out=RAJ2000,DEJ2000,Vmag,B-V,Teff\n#Table\tstars:\n#Column\tVmag\t(F5.2)\t? V mag\n\n\
                  HR\tRAJ2000\tDEJ2000\tVmag\tB-V\n \t\"h:m:s\"\t\"d:m:s\"\tmag\tmag\n--\t---\t---\t---\t---\n\
                  \x201\t02 00 00.0\t+10 30 00\t 1.20\t     \n 2\t13 21 00.0\t-00 30 00\t 2.50\t 0.10\n\n";
    let ipac = "\\fixlen = T\n\\ ra (deg), dec (deg), mag\n\
                | name |  ra    |  dec   | mag  |\n| char | double | double | real |\n\
                |      |  hours |  deg   | mag  |\n| null |  null  |  null  | null |\n\
                \x20a b     2.00     10.5     1.2\n         13.35    -0.5     2.5\n";
    let ruled = " name     RA (h)       dec mag\n----- ---------- --------- ---\n  a b 02 00 00.0 +10 30 00 1.2\n\
                 \x20     13 21 00.0 -00 30 00 2.5\n";
    let rule = "-".repeat(40);
    let cds = format!(
        "Title: two stars\nByte-by-byte Description of file: t.dat\n{rule}\n Bytes Format Units Label Explanations\n\
         {rule}\n 1- 2 I2 h RAh Hours\n 3- 4 I2 min RAm Minutes, in\n      2 lines of text\n    5 A1 --- DE- Sign\n\
         \x206- 7 I2 deg DEd Degrees\n 8- 9 I2 arcmin DEm Minutes\n11-13 F3.1 mag Vmag ?=0.0 Magnitude\n{rule}\n\
         Note (1): none\n{rule}\n0200+1030 1.2\n1321-0030 2.5\n"
    );
    assert_all_give_the_two_stars(&[vizier, ipac, ruled, &cds]);
    assert!(notes_on_the_two_stars(&format!("{cds}0100+0000 0.0\n"))[0].contains("1 row, on line 18"));
    let notes = notes_on_the_two_stars(&format!("{vizier}#Table\tnotes:\nHR\tRemark\n--\t---\n 1\tDouble\n"));
    assert!(notes.len() == 1 && notes[0].contains("passed over"), "{notes:?}");
}

#[test]
fn rows_without_a_position_or_a_magnitude_are_counted_and_the_sun_is_left_out() {
    for mark in ["", "\"\"", "null", "NaN", "--", "N/A", "\\N", "~", "...", "-999", "9999.9", "1e20"] {
        let text =
            format!("id,ra,dec,mag,b-v\n1,{mark},1,1,\n2,30,10.5,1.2,{mark}\n3,50,1,{mark},\n4,200.25,-0.5,2.5,");
        let notes = notes_on_the_two_stars(&text);
        assert_eq!(notes, ["s.csv: 2 rows have no position or magnitude, and are skipped; the first is on line 2"]);
    }
    let hyg = "proper,ra,dec,mag,absmag,rarad,decrad\nSol,0,0,-26.7,4.85,0,0\n\
               ,2,10.5,1.2,0,0.52359878,0.18325957\n,13.35,-0.5,2.5,0,3.49502183,-0.00872665";
    assert_eq!(notes_on_the_two_stars(hyg), ["s.csv: the Sun, on line 2, is left out"]);
    assert_eq!(read("ra,dec,mag\n100,20,-26.7").unwrap().stars.len(), 1);
    assert!(notes_on_the_two_stars("ra,dec,k_m,j_m\n30,10.5,0,1.2\n200.25,-0.5,0,2.5")[0].contains("`j_m` stands in"));
}

#[test]
fn gaias_colour_gives_a_temperature_where_there_is_no_better_one() {
    let text = "ra,dec,Gmag,BP-RP,Teff\n50,9,1,0.82,\n50,9,1,0.82,4000\n50,9,1,-2,\n50,9,1,1.2,\n50,9,1,7,";
    let kelvins: Vec<f32> = read(text).unwrap().stars.iter().map(|star| star.log2_temperature.exp2()).collect();
    for (got, want) in kelvins.iter().zip([5770.0, 4000.0, 30_000.0, 4817.0, 2400.0]) {
        assert!((got - want).abs() < 1.0, "{kelvins:?}");
    }
}

#[test]
fn hours_and_radians_never_pass_silently_on_any_part_of_the_sky() {
    let mut random = fastrand::Rng::with_seed(12);
    let mut said_of = |header: &str, count: usize, [ra, dec, radius]: [f64; 3], scales: [f64; 2]| {
        let mut within = |centre: f64, radius: f64| centre + radius * (2.0 * random.f64() - 1.0);
        let mut row = |_| {
            let ra = within(ra, 2.0 * radius).rem_euclid(360.0);
            format!("\n{},{},3", ra * scales[0], within(dec, radius).clamp(-90.0, 90.0) * scales[1])
        };
        let text: String = (0..count).map(&mut row).collect();
        read(&(header.to_owned() + &text)).map(|read| read.notes.concat()).map_err(|error| error.to_string())
    };
    let (hours, radian) = ([1.0 / 15.0, 1.0], 1_f64.to_radians());
    let fields = [[180.0, 0.0, 90.0], [83.0, 0.0, 10.0], [57.0, 24.0, 1.0], [200.0, -75.0, 15.0], [1.0, 45.0, 2.0]];
    for (field, count) in fields.into_iter().flat_map(|field| [1, 3, 50].map(|count| (field, count))) {
        for (header, scales, unit) in [
            ("ra,dec,mag", hours, "hours"),
            ("ra,dec,mag", [radian; 2], "radians"),
            ("ra_rad,dec,mag", [radian; 2], "radians"),
            ("ra,dec_rad,mag", [radian; 2], "radians"),
        ] {
            let said = said_of(header, count, field, scales).unwrap_or_else(|refusal| refusal);
            assert!(said.contains(unit), "{header}, {count} stars in {field:?}: {said}");
        }
        assert_eq!(said_of("ra_deg,dec,mag", count, field, [1.0; 2]), Ok(String::new()));
    }
    for field in &fields[..3] {
        assert!(said_of("ra,dec,mag", 50, *field, hours).unwrap_err().contains("looks like hours"));
        assert_eq!(said_of("ra,dec,mag", 50, *field, [1.0; 2]), Ok(String::new()));
    }
    assert!(said_of("ra,dec,mag", 50, fields[0], [radian; 2]).unwrap_err().contains("looks like radians"));
    // The Andromeda galaxy's field is truly at 10.7°.
    assert!(said_of("ra,dec,mag", 50, [10.7, 41.3, 2.0], [1.0; 2]).unwrap().contains("read as degrees"));
}

#[test]
fn refusals_name_their_cause() {
    for (text, want) in [
        ("ra,dec,mag\n02 61 00,1,1", "line 2: `02 61 00` in the column `ra` has more than 60"),
        ("ra,dec,mag\n30,1,1\n02 00 00 00,1,1", "line 3: `02 00 00 00` in the column `ra` is no angle"),
        ("ra,dec,mag\n200:15:00,1,1", "not 200.25 (in hours;"),
        ("ra,dec_rad,mag\n30,45,1", "dec_rad: must be between -1.571 and 1.571"),
        ("ra,dec,mag\ngon,gon,mag\n30,1,1", "line 2: `gon` in the column `ra` is neither an angle nor a known unit"),
        ("ra_deg,dec,mag\nrad,deg,mag\n3,1,1", "also in another unit"),
        ("RA1950,DE1950,Vmag\n30,1,1", "`RA1950` is a right ascension for an older equinox"),
        ("ra,lat,mag\n30,1,1", "no declination; name its column by its unit"),
        ("ra,dec,absmag\n30,1,1", "no apparent magnitude"),
        ("ra,dec,VMAG,vmag\n30,1,1,1", "two columns, `VMAG` and `vmag`, could each be `mag`"),
        ("ra,ra,dec,mag\n30,30,1,1", "two columns are named `ra`"),
        ("ra,dec,mag\n30,1,null", "line 2: mag is missing"),
        ("|ra  |dec |mag|\n 30  -10.5 1.2", "line 2: this row does not line up"),
    ] {
        let message = read(text).err().unwrap_or_else(|| panic!("{text} was read")).to_string();
        assert!(message.starts_with("s.csv") && message.contains(want), "{text:?} gave: {message}");
    }
}
