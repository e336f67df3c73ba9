//! The container of AVIF (ISO/IEC 23008-12): items, their bytes, their properties and their references.
//!
//! The crates for it give one `colr` of an item's two, or no alpha for a grid.

use rustc_hash::FxHashMap;

use super::Result;
use super::reader::Reader;

/// A box's type and contents.
type Part<'a> = (&'a [u8], Reader<'a>);

pub fn is_avif(file: &[u8]) -> bool {
    let Ok((b"ftyp", brands)) = next_box(&mut Reader(file)) else { return false };
    brands.0.as_chunks().0.iter().any(|brand| matches!(brand, b"avif" | b"avis"))
}

#[derive(Default)]
pub struct Item<'a> {
    pub kind: &'a [u8],
    properties: Vec<Part<'a>>,
    /// Each an offset and a length, in the file or in its `idat` box.
    extents: Vec<(usize, usize)>,
    is_in_idat: bool,
    references: Vec<(&'a [u8], usize)>,
}

impl<'a> Item<'a> {
    pub fn properties(&self, kind: &[u8; 4]) -> impl Iterator<Item = Reader<'a>> {
        self.properties.iter().filter(move |(found, _)| found == kind).map(|&(_, contents)| contents)
    }

    /// The items that it refers to in that way.
    pub fn references(&self, kind: &[u8; 4]) -> impl Iterator<Item = usize> {
        self.references.iter().filter(move |(found, _)| found == kind).map(|&(_, id)| id)
    }
}

#[derive(Default)]
pub struct Container<'a> {
    file: &'a [u8],
    idat: &'a [u8],
    items: FxHashMap<usize, Item<'a>>,
    pub primary: usize,
}

impl<'a> Container<'a> {
    pub fn read(file: &'a [u8]) -> Result<Self> {
        // Anything may follow the boxes that are needed.
        let meta = each_box(Reader(file)).find(|part| !matches!(part, Ok((kind, _)) if kind != b"meta"));
        let (_, mut meta) = meta.ok_or("it has no still picture")??;
        meta.take(4)?;
        let mut container = Self { file, ..Self::default() };
        for (kind, mut contents) in boxes(meta)? {
            match kind {
                b"pitm" => {
                    let id_size = if version(&mut contents)? == 0 { 2 } else { 4 };
                    container.primary = contents.big(id_size)?;
                }
                b"idat" => container.idat = contents.0,
                b"iinf" => container.read_kinds(contents)?,
                b"iloc" => container.read_locations(contents)?,
                b"iprp" => container.read_properties(contents)?,
                b"iref" => container.read_references(contents)?,
                _ => {}
            }
        }
        Ok(container)
    }

    pub fn item(&self, id: usize) -> Result<&Item<'a>> {
        Ok(self.items.get(&id).ok_or_else(|| format!("it has no item {id}"))?)
    }

    /// For each item that has one, the item that holds its alpha.
    pub fn alphas(&self) -> FxHashMap<usize, usize> {
        let is_alpha = |kind: Reader| kind.0.ends_with(b":auxiliary:alpha\0");
        let alphas = self.items.iter().filter(|(_, item)| item.properties(b"auxC").any(is_alpha));
        alphas.flat_map(|(&id, item)| item.references(b"auxl").map(move |color| (color, id))).collect()
    }

    pub fn bytes_of(&self, item: &Item) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for &(offset, length) in &item.extents {
            let mut rest = Reader::at(if item.is_in_idat { self.idat } else { self.file }, offset)?;
            bytes.extend_from_slice(if length == 0 { rest.0 } else { rest.take(length)? });
            if bytes.len() > self.file.len() {
                return Err("an item is longer than the file".into());
            }
        }
        Ok(bytes)
    }

    fn read_kinds(&mut self, mut reader: Reader<'a>) -> Result<()> {
        let count_size = if version(&mut reader)? == 0 { 2 } else { 4 };
        reader.take(count_size)?;
        for (_, mut entry) in boxes(reader)? {
            let id_size = if version(&mut entry)? < 3 { 2 } else { 4 };
            let id = entry.big(id_size)?;
            entry.take(2)?;
            self.items.entry(id).or_default().kind = entry.take(4)?;
        }
        Ok(())
    }

    fn read_locations(&mut self, mut reader: Reader) -> Result<()> {
        let version = version(&mut reader)?;
        let sizes = reader.big(2)?;
        let [offset_size, length_size, base_size, index_size] =
            [12, 8, 4, 0].map(|shift| sizes >> shift & 15);
        let id_size = if version < 2 { 2 } else { 4 };
        for _ in 0..reader.big(id_size)? {
            let item = self.items.entry(reader.big(id_size)?).or_default();
            item.is_in_idat = version > 0 && reader.big(2)? & 15 == 1;
            reader.take(2)?;
            let base = reader.big(base_size)?;
            let count = reader.big(2)?;
            // Extents that take no bytes could be claimed without end.
            for _ in 0..if offset_size + length_size == 0 { count.min(1) } else { count } {
                reader.take(if version > 0 { index_size } else { 0 })?;
                item.extents.push((base.saturating_add(reader.big(offset_size)?), reader.big(length_size)?));
            }
        }
        Ok(())
    }

    fn read_properties(&mut self, reader: Reader<'a>) -> Result<()> {
        let parts = boxes(reader)?;
        let Some(&(b"ipco", properties)) = parts.first() else { return Err("it lists no properties".into()) };
        let properties = boxes(properties)?;
        for (_, mut reader) in parts.into_iter().filter(|(kind, _)| kind == b"ipma") {
            let id_size = if reader.byte()? == 0 { 2 } else { 4 };
            let index_size = 1 + (reader.big(3)? & 1);
            // The highest bit says whether the property is essential.
            let index_mask = (1 << (8 * index_size - 1)) - 1;
            for _ in 0..reader.big(4)? {
                let item = self.items.entry(reader.big(id_size)?).or_default();
                for _ in 0..reader.byte()? {
                    let Some(index) = (reader.big(index_size)? & index_mask).checked_sub(1) else { continue };
                    item.properties.push(*properties.get(index).ok_or("a property is missing")?);
                }
            }
        }
        Ok(())
    }

    fn read_references(&mut self, mut reader: Reader<'a>) -> Result<()> {
        let id_size = if version(&mut reader)? == 0 { 2 } else { 4 };
        for (kind, mut reference) in boxes(reader)? {
            let item = self.items.entry(reference.big(id_size)?).or_default();
            for _ in 0..reference.big(2)? {
                item.references.push((kind, reference.big(id_size)?));
            }
        }
        Ok(())
    }
}

/// Reads a box's version, and passes its flags.
fn version(reader: &mut Reader) -> Result<u8> {
    Ok(reader.take(4)?[0])
}

fn next_box<'a>(reader: &mut Reader<'a>) -> Result<Part<'a>> {
    let (size, kind) = (reader.big(4)?, reader.take(4)?);
    let length = match size {
        0 => Some(reader.0.len()),
        1 => reader.big(8)?.checked_sub(16),
        _ => size.checked_sub(8),
    };
    Ok((kind, Reader(reader.take(length.ok_or("a box is shorter than its header")?)?)))
}

fn each_box(mut reader: Reader<'_>) -> impl Iterator<Item = Result<Part<'_>>> {
    // Fewer bytes than a header are padding.
    std::iter::from_fn(move || (reader.0.len() >= 8).then(|| next_box(&mut reader)))
}

fn boxes(reader: Reader<'_>) -> Result<Vec<Part<'_>>> {
    each_box(reader).collect()
}
