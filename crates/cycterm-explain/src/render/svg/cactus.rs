//! A cactus plot: how many problems each run solves within a time. It carries its own colours, so
//! that it can stand as a file.

use crate::document::Series;
use crate::render::escape::markup as escape;

const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const DASHES: [&str; 3] = ["none", "7 3", "2 3"];
const LEFT: f64 = 64.0;
const TOP: f64 = 16.0;
const WIDTH: f64 = 620.0;
const HEIGHT: f64 = 320.0;
/// The time axis is logarithmic, from 10 to this power.
const FIRST_DECADE: i32 = -3;

/// For each run, how many problems it has solved within each time.
pub fn cactus(series: &[Series]) -> String {
    let slowest = series.iter().flat_map(|one| &one.seconds).copied().fold(1.0, f64::max);
    let last_decade = slowest.log10().ceil() as i32;
    let most = series.iter().map(|one| one.seconds.len()).max().unwrap_or(0).max(1);
    let tick = (0..)
        .flat_map(|power| [1, 2, 5].map(|unit| unit * 10_usize.pow(power)))
        .find(|tick| tick * 8 >= most)
        .unwrap_or(most);
    let x = |solved: usize| LEFT + WIDTH * solved as f64 / (most.div_ceil(tick) * tick) as f64;
    let y = |seconds: f64| {
        TOP + HEIGHT
            * (1.0 - (seconds.log10() - f64::from(FIRST_DECADE)).max(0.0) / f64::from(last_decade - FIRST_DECADE))
    };
    let text = |x: f64, y: f64, anchor: &str, text: &str| {
        format!("<text x=\"{x:.0}\" y=\"{y:.0}\" text-anchor=\"{anchor}\" fill=\"#222\">{}</text>\n", escape(text))
    };

    let mut content = String::new();
    for seconds in (FIRST_DECADE..=last_decade).map(|decade| 10_f64.powi(decade)) {
        content += &format!("<path d=\"M{LEFT} {:.1}h{WIDTH}\" stroke=\"#ddd\"/>", y(seconds));
        content += &text(LEFT - 6.0, y(seconds) + 4.0, "end", &format!("{seconds} s"));
    }
    for solved in (0..=most.div_ceil(tick)).map(|i| i * tick) {
        content += &format!("<path d=\"M{:.1} {TOP}v{HEIGHT}\" stroke=\"#ddd\"/>", x(solved));
        content += &text(x(solved), TOP + HEIGHT + 18.0, "middle", &solved.to_string());
    }
    content += &text(LEFT + WIDTH / 2.0, TOP + HEIGHT + 38.0, "middle", "problems solved");
    let mut bottom = TOP + HEIGHT + 44.0;
    let styles = DASHES.iter().flat_map(|dashes| COLOURS.iter().map(move |colour| (colour, dashes))).cycle();
    for (one, (colour, dashes)) in series.iter().zip(styles) {
        let mut points: Vec<String> =
            one.seconds.iter().enumerate().map(|(i, &seconds)| format!("{:.0},{:.0}", x(i + 1), y(seconds))).collect();
        points.dedup();
        bottom += 20.0;
        let stroke = format!("fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\" stroke-dasharray=\"{dashes}\"");
        content += &format!(
            "<polyline points=\"{}\" {stroke}/><path d=\"M{LEFT} {}h24\" {stroke}/>",
            points.join(" "),
            bottom - 4.0
        );
        content += &text(LEFT + 32.0, bottom, "start", &format!("{}: {}", one.name, one.seconds.len()));
    }
    let (width, height) = (LEFT + WIDTH + 24.0, bottom + 14.0);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" aria-label=\"Cactus plot\" width=\"{width}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"sans-serif\" font-size=\"13\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{content}</svg>\n"
    )
}
