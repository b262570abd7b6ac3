//! Opens a request's workbooks and archives.

use input::Result;

use super::{Request, migration};

pub fn unpacked(request: &Request) -> Result<Request> {
    let mut request = request.clone();
    for source in request.sources_mut() {
        *source = migration::after_unpacking(input::unpack(source)?);
    }
    Ok(request)
}
