//! A suite as FeatureIDE configurations: a zip archive with one XML file for each product.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::escape_xml;
use crate::features::Outline;
use crate::input::{Error, Result};
use crate::pairwise::Product;

fn configuration(outline: &Outline, product: &Product) -> String {
    let features = outline.features.iter().enumerate().map(|(index, feature)| {
        let choice = if product.has(index) { "selected" } else { "unselected" };
        format!("\t<feature manual=\"{choice}\" name=\"{}\"/>\n", escape_xml(&feature.name))
    });
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<configuration>\n{}</configuration>\n", features.collect::<String>())
}

pub fn featureide_archive(outline: &Outline, products: &[Product]) -> Result<Vec<u8>> {
    let write = || -> std::io::Result<Vec<u8>> {
        let (mut archive, digits) = (ZipWriter::new(Cursor::new(Vec::new())), products.len().to_string().len());
        for (number, product) in (1..).zip(products) {
            let options = SimpleFileOptions::default().compression_method(CompressionMethod::DEFLATE).compression_level(Some(3));
            archive.start_file(format!("product-{number:0digits$}.xml"), options)?;
            archive.write_all(configuration(outline, product).as_bytes())?;
        }
        Ok(archive.finish()?.into_inner())
    };
    write().map_err(|error| Error::internal(format!("the archive could not be written: {error}")))
}
