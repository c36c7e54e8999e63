use super::*;

const PAGE: &str = "https://example.org/physics/index.html?scene=grid#old";

fn with_text(text: &str) -> String {
    let mut packed = Vec::new();
    ZlibEncoder::new(text.as_bytes(), Compression::fast()).read_to_end(&mut packed).unwrap();
    format!("#link=1&data={}", BASE64.encode(packed))
}

fn refusal(address: &str) -> String {
    Link::parse(address).unwrap_err().to_string()
}

fn edited(preset: &str) -> Link {
    let mut scene = Scene::preset(preset).unwrap();
    scene.set("film.exposure", 0.1 + 0.2).unwrap();
    Link { scene: Some(scene), ..Default::default() }
}

#[test]
fn every_preset_comes_back_whole_and_by_name_if_it_is_unchanged() {
    for preset in PRESETS {
        let plain = Link { scene: Some(Scene::preset(preset.name).unwrap()), ..Default::default() };
        let short = format!("https://example.org/physics/index.html?scene={}", preset.name);
        assert_eq!((plain.address(PAGE).unwrap(), Link::parse(&short).unwrap()), (short.clone(), plain));
        let step = Some(LinkedStep::Own { title: "Zoë & co".into(), caption: "<b>1 + 1</b> = 2? #100%".into() });
        let (shape, ray) = (Some([0.1, -2.0]), Some([1.0 / 3.0, 0.0, 1e-9, 4.0]));
        let link = Link { step, shape, ray, presents: true, ..edited(preset.name) };
        let address = link.address(PAGE).unwrap();
        assert!(address.len() < 2000 && !address.contains(['<', ' ', '?']), "{address}");
        assert_eq!(Link::parse(&address).unwrap(), link);
    }
}

#[test]
fn a_link_of_version_1_still_opens() {
    let link = Link::parse(include_str!("../../../tests/data/link-version-1.txt").trim()).unwrap();
    let scene = link.scene.unwrap();
    assert_eq!((scene.tide.separation, scene.camera.fov, scene.camera.position), (44.0, 52.5, [0.0, -120.0, 9.0]));
    assert_eq!(scene.overlay.caption, "<b>Zoë's</b> pair");
    assert_eq!((link.step, link.ray), (Some(LinkedStep::BuiltIn("eclipse".into(), 2)), Some([0.1, -0.05, 0.0, 0.0])));
    assert!(link.presents && !link.is_kiosk && link.shape == Some([0.0; 2]));
}

#[test]
fn a_link_that_is_cut_or_changed_anywhere_is_refused() {
    let address = Link { presents: true, ..edited("flyby") }.address("").unwrap();
    let data = address.find("data=").unwrap() + 5;
    for end in "#link=1".len()..address.len() {
        assert!(refusal(&address[..end]).contains("damaged or cut short"), "{}", &address[..end]);
    }
    for at in data..address.len() {
        let mut changed = address.clone();
        changed.replace_range(at..=at, if address.as_bytes()[at] == b'A' { "Q" } else { "A" });
        assert!(Link::parse(&changed).map_or(true, |link| link.scene == edited("flyby").scene), "{changed}");
    }
}

#[test]
fn each_refusal_names_its_cause() {
    for (address, cause) in [
        ("#link=2&data=AAAA".into(), "newer tidelens"),
        (with_text("version = 7"), "newer tidelens"),
        (format!("?scene={}", "x".repeat(MOST_LETTERS)), "too long"),
        (with_text(&" ".repeat(2 << 20)), "more than 1 MB"),
        (with_text("version = 1\ncamera.fov = 400"), "camera.fov"),
        ("?scene=flybi".into(), "did you mean `flyby`"),
        ("?scene=../Cargo.toml".into(), "no preset"),
        ("?lesson=shadow&step=0".into(), "its step"),
        ("?ray=NaN".into(), "numbers"),
        ("?shape=1,2,3".into(), "numbers"),
    ] {
        assert!(refusal(&address).contains(cause), "{}", refusal(&address));
    }
}

#[test]
fn a_link_names_no_file() {
    for keys in [
        "sky.panorama = 'assets/sky/milky-way-north.jpg'",
        "sky.catalogue = 'https://example.org/stars.csv'",
        "tide = { kind = 'table', file = 'assets/presets/pulse.csv' }",
        "animation.keyframe = [{ at = 1, sky.panorama = 'sky.png' }]",
        "animation.keyframe = [{ at = 1, 'sky[panorama]' = 'sky.png' }]",
    ] {
        assert!(refusal(&with_text(&format!("version = 1\n{keys}"))).contains("may name no file"), "{keys}");
    }
    let mut link = edited("default");
    link.scene.as_mut().unwrap().set("sky.catalogue", "assets/sky/bright-stars.csv").unwrap();
    assert!(link.address(PAGE).unwrap_err().to_string().contains("cannot carry your file bright-stars.csv"));
}

#[test]
fn commands_take_a_link_in_place_of_a_file() {
    let open = |name: &str| Scene::open(Some(Path::new(name)), &["film.exposure=0.30000000000000004".into()]);
    assert_eq!(open("https://example.org/?utm_source=mail&scene=FLYBY&kiosk").ok(), edited("flyby").scene);
    assert_eq!(open(&edited("pair").address(PAGE).unwrap()).ok(), edited("pair").scene);
    assert!(open("https://example.org/scene.toml").unwrap_err().to_string().contains("downloads nothing"));
    assert!(open("?lesson=shadow").unwrap_err().to_string().contains("opens the lesson"));
}
