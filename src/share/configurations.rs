//! A suite as FeatureIDE configurations: a zip archive with one XML file for each product.

use crc::{CRC_32_ISO_HDLC, Crc};

use super::xml::escape_xml;
use input::{Result, limits};
use model::Outline;
use pairwise::Product;

/// With one small table. The faster crates' tables would add 16 KB to the solver's download.
const CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

fn configuration(outline: &Outline, product: &Product) -> String {
    let features = outline.features.iter().enumerate().map(|(index, feature)| {
        let choice = if product.has(index) { "selected" } else { "unselected" };
        format!("\t<feature manual=\"{choice}\" name=\"{}\"/>\n", escape_xml(&feature.name))
    });
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<configuration>\n{}</configuration>\n",
        features.collect::<String>()
    )
}

/// Written here because the zip crate's writer would add a tenth to the solver's download.
pub fn featureide_archive(outline: &Outline, products: &[Product]) -> Result<Vec<u8>> {
    limits::check(products.len(), u16::MAX.into(), "products for one archive")?;
    let mut archive = Vec::new();
    let mut directory = Vec::new();
    let digits = products.len().to_string().len();
    let short = |number: usize| (number as u16).to_le_bytes();
    let long = |number: usize| (number as u32).to_le_bytes();
    for (number, product) in (1..).zip(products) {
        let name = format!("product-{number:0digits$}.xml");
        let xml = configuration(outline, product);
        let packed = miniz_oxide::deflate::compress_to_vec(xml.as_bytes(), 3);
        // Version 2.0, no flags, deflated, 1980-01-01; then the checksum and the lengths.
        let fixed = [20, 0, 8, 0, 0x21].map(short).concat();
        let entry = [
            &fixed[..],
            &CHECKSUM.checksum(xml.as_bytes()).to_le_bytes(),
            &long(packed.len()),
            &long(xml.len()),
            &short(name.len()),
            &short(0),
        ]
        .concat();
        directory
            .extend([&b"PK\x01\x02"[..], &short(20), &entry, &[0; 10], &long(archive.len()), name.as_bytes()].concat());
        archive.extend([&b"PK\x03\x04"[..], &entry, name.as_bytes(), &packed].concat());
        limits::check(archive.len(), 1 << 30, "bytes for one archive")?;
    }
    let count = short(products.len());
    let end =
        [&b"PK\x05\x06"[..], &[0; 4], &count, &count, &long(directory.len()), &long(archive.len()), &short(0)].concat();
    Ok([archive, directory, end].concat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use model::{Model, Relation};

    #[test]
    fn the_zip_crate_reads_the_archive_back() {
        let mut model = Model::default();
        model.add("A & B", None, Relation::Optional).unwrap();
        let products = [false, true].map(|on| Product::new(1, |_| on));
        let bytes = featureide_archive(&Outline::of(&model, vec![0]), &products).unwrap();
        let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
        let xml = std::io::read_to_string(archive.by_name("product-2.xml").unwrap()).unwrap();
        assert!(xml.contains(r#"<feature manual="selected" name="A &amp; B"/>"#));
    }
}
