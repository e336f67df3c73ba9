//! AVIF: an AV1 picture or a grid of them, and perhaps another for alpha.

use image::metadata::Orientation;
use image::{DynamicImage, Rgba, RgbaImage};
use rusty_av1d::pixel::YUVRange;
use rusty_av1d::{Decoder, Picture, Rav1dError, Settings};

use super::heif::{Container, Item};
use super::reader::Reader;
use super::yuv::{Matrix, Planes};
use super::{Frame, Profile, Result, check_room};
use crate::image::encoding::unorm;
use crate::image::pixels::check_size;
use crate::process::panics;

/// The code points of ITU-T H.273.
#[derive(Clone, Copy)]
struct Colors {
    primaries: u8,
    transfer: u8,
    matrix: u8,
    is_full_range: bool,
}

const UNSPECIFIED: u8 = 2;
const SRGB_PRIMARIES: u8 = 1;
const SRGB_TRANSFER: u8 = 13;

pub fn decode(file: &[u8]) -> Result<Frame> {
    let container = Container::read(file)?;
    let item = container.item(container.primary)?;
    let grid = Grid::of(&container, container.primary)?;
    let (color, mut colors) = grid.decode(&container)?;
    let alpha = alpha_grid(&container, &grid)?.map(|grid| grid.decode(&container)).transpose()?;
    if alpha.as_ref().is_some_and(|(alpha, _)| (alpha.width, alpha.height) != (color.width, color.height)) {
        return Err("its alpha and its colours differ in size".into());
    }

    let mut icc = None;
    for mut property in item.properties(b"colr") {
        if property.take(4)? == b"nclx" {
            let mut code = || property.big(2).map(|code| code.try_into().unwrap_or(UNSPECIFIED));
            let (primaries, transfer, matrix) = (code()?, code()?, code()?);
            colors = Colors { primaries, transfer, matrix, is_full_range: property.byte()? >= 0x80 };
        } else {
            icc = Profile::icc(property.0);
        }
    }
    let Colors { matrix, primaries, is_full_range, .. } = colors;
    let matrix =
        if color.is_grey() { Matrix::Identity } else { Matrix::new(matrix, primaries, is_full_range)? };
    let is_premultiplied = item.references(b"prem").next().is_some();
    let [width, height] = cropped_size(item, grid.size)?;
    let image = DynamicImage::from(RgbaImage::from_fn(width, height, |x, y| {
        let (x, y) = (x as usize, y as usize);
        let a = alpha.as_ref().map_or(1.0, |(planes, colors)| planes.level(0, x, y, colors.is_full_range));
        let mut rgb = color.rgb(x, y, matrix, is_full_range);
        if is_premultiplied && a > 0.0 {
            rgb = rgb.map(|value| (f32::from(value) / a).round() as u8);
        }
        Rgba([rgb[0], rgb[1], rgb[2], unorm(a, 8) as u8])
    }));
    let image = match (color.is_grey(), alpha.is_some()) {
        (true, true) => image.into_luma_alpha8().into(),
        (true, false) => image.into_luma8().into(),
        (false, true) => image,
        (false, false) => image.into_rgb8().into(),
    };
    Ok(Frame { image, orientation: orientation_of(item)?, profile: icc.or_else(|| profile_of(colors)) })
}

fn profile_of(Colors { primaries, transfer, .. }: Colors) -> Option<Profile> {
    let primaries = if primaries == UNSPECIFIED { SRGB_PRIMARIES } else { primaries };
    // In AVIF, unlike PNG, Chromium takes the curves of video cameras for that of sRGB.
    let transfer = if matches!(transfer, UNSPECIFIED | 1 | 6 | 14 | 15) { SRGB_TRANSFER } else { transfer };
    Profile::cicp(primaries, transfer)
}

/// A turn to the left, and then a mirror.
fn orientation_of(item: &Item) -> Result<Orientation> {
    use Orientation::*;
    let value = |kind| item.properties(kind).next().map(|mut property| property.byte()).transpose();
    let by_turns = match value(b"imir")?.map(|axis| axis & 1) {
        None => [NoTransforms, Rotate270, Rotate180, Rotate90],
        Some(0) => [FlipVertical, Rotate90FlipH, FlipHorizontal, Rotate270FlipH],
        Some(_) => [FlipHorizontal, Rotate270FlipH, FlipVertical, Rotate90FlipH],
    };
    Ok(by_turns[usize::from(value(b"irot")?.unwrap_or(0) & 3)])
}

/// Chromium crops only to a rectangle at the top left corner, so that no file hides a part of its picture.
fn cropped_size(item: &Item, whole: [u32; 2]) -> Result<[u32; 2]> {
    let Some(mut clap) = item.properties(b"clap").next() else { return Ok(whole) };
    let mut fraction = || -> Result<f64> { Ok(f64::from(clap.big(4)? as i32) / clap.big(4)? as f64) };
    let (size, offset) = ([fraction()?, fraction()?], [fraction()?, fraction()?]);
    let is_at_corner = (0..2).all(|axis| {
        let (side, whole) = (size[axis], f64::from(whole[axis]));
        side.fract() == 0.0 && (1.0..=whole).contains(&side) && offset[axis] == (side - whole) / 2.0
    });
    Ok(if is_at_corner { size.map(|side| side as u32) } else { whole })
}

/// Pictures of one size, row by row. A plain item is a grid of one.
struct Grid {
    size: [u32; 2],
    tile_size: [u32; 2],
    columns: usize,
    tiles: Vec<usize>,
}

impl Grid {
    fn of(container: &Container, id: usize) -> Result<Self> {
        let item = container.item(id)?;
        if item.kind != b"grid" {
            let size = size_of(item)?;
            return Ok(Self { size, tile_size: size, columns: 1, tiles: vec![id] });
        }
        let bytes = container.bytes_of(item)?;
        let mut reader = Reader(&bytes);
        let side_length = if reader.big(2)? & 1 == 0 { 2 } else { 4 };
        let (rows, columns) = (reader.big(1)? + 1, reader.big(1)? + 1);
        let size = [reader.big(side_length)? as u32, reader.big(side_length)? as u32];
        let tiles: Vec<usize> = item.references(b"dimg").collect();
        if tiles.len() != rows * columns {
            return Err(format!("its grid of {columns} × {rows} has {} tiles", tiles.len()).into());
        }
        let tile_size = size_of(container.item(tiles[0])?)?;
        if [0, 1].map(|axis| size[axis].div_ceil(tile_size[axis]) as usize) != [columns, rows] {
            return Err("its tiles do not fit its grid".into());
        }
        Ok(Self { size, tile_size, columns, tiles })
    }

    fn decode(&self, container: &Container) -> Result<(Planes, Colors)> {
        check_room(self.size[0], self.size[1], false)?;
        let mut whole = None;
        for (index, &id) in self.tiles.iter().enumerate() {
            let picture = decode_item(container, container.item(id)?, self.tile_size)?;
            let (planes, _) = match &mut whole {
                Some(whole) => whole,
                None => {
                    whole.insert((Planes::like(&picture, self.size[0], self.size[1])?, colors_of(&picture)))
                }
            };
            let [width, height] = self.tile_size.map(|side| side as usize);
            planes.place(&picture, [index % self.columns * width, index / self.columns * height])?;
        }
        Ok(whole.ok_or("its grid is empty")?)
    }
}

/// The whole picture has an alpha item, or each of its tiles has.
fn alpha_grid(container: &Container, color: &Grid) -> Result<Option<Grid>> {
    let alphas = container.alphas();
    if let Some(&id) = alphas.get(&container.primary) {
        return Grid::of(container, id).map(Some);
    }
    let tiles = color.tiles.iter().map(|tile| alphas.get(tile).copied()).collect::<Option<_>>();
    Ok(tiles.map(|tiles| Grid { tiles, ..*color }))
}

fn size_of(item: &Item) -> Result<[u32; 2]> {
    let mut ispe = item.properties(b"ispe").next().ok_or("a picture in it has no size")?;
    ispe.take(4)?;
    let size = [ispe.big(4)? as u32, ispe.big(4)? as u32];
    if check_size(size[0], size[1])? == 0 {
        return Err("it has no pixels".into());
    }
    Ok(size)
}

fn colors_of(picture: &Picture) -> Colors {
    Colors {
        primaries: picture.color_primaries() as u8,
        transfer: picture.transfer_characteristic() as u8,
        matrix: picture.matrix_coefficients() as u8,
        is_full_range: picture.color_range() == YUVRange::Full,
    }
}

fn decode_item(container: &Container, item: &Item, [width, height]: [u32; 2]) -> Result<Picture> {
    if item.kind != b"av01" {
        return Err(format!("items of the type '{}' are not supported", item.kind.escape_ascii()).into());
    }
    check_room(width, height, false)?;
    let bytes = container.bytes_of(item)?;
    if bytes.is_empty() {
        return Err("a picture in it has no data".into());
    }
    let mut settings = Settings::new();
    // On a thread of the decoder's own, a panic would abort the process.
    settings.set_n_threads(1);
    settings.set_max_frame_delay(1);
    settings.set_all_layers(false);
    settings.set_frame_size_limit(width * height);
    if let Some(mut point) = item.properties(b"a1op").next() {
        settings.set_operating_point(point.byte()?.min(31));
    }
    let decode = || {
        let mut decoder = Decoder::with_settings(&settings)?;
        match decoder.send_data(bytes.into(), None, None, None) {
            Ok(()) | Err(Rav1dError::TryAgain) => decoder.get_picture(),
            Err(error) => Err(error),
        }
    };
    // The decoder panics while it cleans up after some errors.
    let picture =
        panics::catch(decode).ok().and_then(std::result::Result::ok).ok_or("its AV1 data is damaged")?;
    let (found_width, found_height) = (picture.width(), picture.height());
    if (found_width, found_height) != (width, height) {
        return Err(format!(
            "a picture that it lists as {width} × {height} is {found_width} × {found_height}"
        )
        .into());
    }
    Ok(picture)
}
