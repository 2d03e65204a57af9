//! Graph files.

use std::ffi::{CStr, CString, c_char};
use std::fmt::Display;
use std::io::stdin;
use std::path::Path;

use super::arguments::{Growing, create, free, read_struct, required, required_mut};
use super::arguments::{slice_mut, write_struct};
use super::graph::sssp_graph;
use super::options::{sssp_options, with_options};
use super::status::{guard, sssp_status};
use super::types::{sssp_type, type_from};
use crate::error::{Result, fail};
use crate::io::{self, ArcNames, GraphFile, Names, ReadOptions, Source, read_source};

/// What a file told besides its arcs: the names of its vertices, and how it was read. Any number
/// of threads may use it at once. It and its graph may be freed in either order.
pub struct sssp_file {
    names: Names,
    arc_names: Option<ArcNames>,
    /// The graph's. The names count from 0.
    index_base: u64,
    format: CString,
    notes: CString,
    warnings: CString,
}

/// What a file does not say for itself, and the limits on it. NULL, or all zero after
/// `struct_size`, finds out what it can and refuses a file that stays ambiguous.
///
/// Messages name each field as the `sssp` command does: `--weight-column` for `weight_column`,
/// `--names` for `numeric_names`, `--zeros` for `zero_arcs` and `--arcs` for `id_column`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_read_options {
    /// `sizeof(sssp_read_options)`.
    pub struct_size: usize,
    /// "dimacs", "matrix-market", "metis", "edge-list", "csv", "tsv", "adjacency", "sg", "wsg",
    /// "bin", "galois", "tntp", "graphml", "matrix", "adjacency-list" or "saved"; NULL to tell it
    /// from the content and the name.
    pub format: *const c_char,
    /// The text's encoding, such as "windows-1251", unless it has a byte-order mark.
    pub encoding: *const c_char,
    /// The column of the arcs' tails: its name in the header, or its number from 1.
    pub source_column: *const c_char,
    /// The column of the arcs' heads.
    pub target_column: *const c_char,
    /// The column of the weights.
    pub weight_column: *const c_char,
    /// 1 if each entry is an arc each way.
    pub undirected: i32,
    /// 1 if every arc weighs 1, whatever the file says.
    pub unweighted: i32,
    /// The character between columns; a space stands for any run of spaces and tabs.
    pub separator: i32,
    /// The decimal mark of a table's weights: a point or a comma.
    pub decimal: i32,
    /// 1 if a table's first row names its columns, and -1 if it does not.
    pub header: i32,
    /// 1 if a table's vertices are whole numbers, so that 7, 07 and 7.0 are one; -1 if text.
    pub numeric_names: i32,
    /// Lines to pass over at the top of a table.
    pub skip_lines: u64,
    /// The most bytes in a line; 0 means 64 MiB.
    pub max_line_bytes: u64,
    /// The most bytes that gzip may expand to; 0 means 128 MiB plus 100 times those it has read.
    pub max_decompressed_bytes: u64,
    /// The most vertices; 0 means 2^26, or 16 for each arc if that is more.
    pub max_vertices: u64,
    /// The column that says which way each row goes, or "none" for one arc a row.
    pub direction_column: *const c_char,
    /// The column of the weights from target to source. Unless a column gives the direction, a
    /// negative weight in either column is no arc.
    pub reverse_weight_column: *const c_char,
    /// The weight of an arc that has none, such as "1", or "drop" to leave such arcs out.
    pub missing_weight: *const c_char,
    /// The attribute of GraphML's nodes that names them, in place of their ids.
    pub vertex_key: *const c_char,
    /// The column from which to keep each arc's name, for `sssp_file_arc_name`.
    pub id_column: *const c_char,
    /// 1 to keep the number of each arc's line as its name.
    pub name_arcs: i32,
    /// 1 if the zeros off a dense matrix's diagonal are arcs, and -1 if they are none.
    pub zero_arcs: i32,
    /// What the four bytes of a weight are in a binary file; 0 for its format's usual type.
    pub weight_type: sssp_type,
    /// 1 if paths may pass through the zones of a TNTP network.
    pub through_zones: i32,
    /// 1 if the graph's vertices and arcs are to count from 1, as in Fortran. Their names stay.
    pub index_base: u64,
    /// The weights that mark an arc as none: "negative"; a number such as "1000000", for that and
    /// more; or "none", to confirm that none does.
    pub no_arc: *const c_char,
}

// SAFETY: it starts with its size, and holds only integers and raw pointers.
unsafe impl Growing for sssp_read_options {
    const NAME: &str = "sssp_read_options";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, max_vertices) + size_of::<u64>();
}

/// What `sssp_file_describe` reports. The texts are UTF-8, and last until the file is freed.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct sssp_file_info {
    /// Set this to `sizeof(sssp_file_info)` before the call.
    pub struct_size: usize,
    /// The format that was read, as `sssp_read_options` names it.
    pub format: *const c_char,
    /// How the file was read, in lines: its compression, encoding, columns and so on.
    pub notes: *const c_char,
    /// Readings that the file left in doubt, a line each, which a person should see. Mostly empty.
    pub warnings: *const c_char,
}

// SAFETY: it starts with its size, and holds only raw pointers besides.
unsafe impl Growing for sssp_file_info {
    const NAME: &str = "sssp_file_info";
    const LEAST_BYTES: usize = std::mem::offset_of!(Self, warnings) + size_of::<usize>();
}

/// Reads a graph file, plain or gzipped, in parallel; the path "-" is standard input. The graph
/// owns its arrays, and its vertices count from `how`'s index base, whatever the file calls them.
/// Unless `file` is NULL, `*file` gets those names. (A library built without the `io` feature lacks
/// this function and those that go with it.) A file from `sssp_graph_save` gives the graph that
/// was saved, with what was prepared; if that counted from 1, so does this.
///
/// A file that cannot be read is `SSSP_ERR_IO`, one that is broken or ambiguous `SSSP_ERR_FORMAT`,
/// and one beyond a limit `SSSP_ERR_LIMIT`. The message gives the line and the text at fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_from_file(
    path: *const c_char,
    how: *const sssp_read_options,
    options: *const sssp_options,
    graph: *mut *mut sssp_graph,
    file: *mut *mut sssp_file,
) -> sssp_status {
    // SAFETY: the header's contract.
    unsafe {
        if !file.is_null() && file.is_aligned() {
            *file = std::ptr::null_mut();
        }
        create("graph", graph, || {
            if graph.addr() == file.addr() {
                fail!(Argument, "file overlaps graph");
            }
            let file = (!file.is_null()).then(|| required_mut("file", file)).transpose()?;
            let given = (!how.is_null()).then(|| read_struct(how)).transpose()?;
            let how = given.map_or(Ok(ReadOptions::new()), |given| given.convert())?;
            let base = given.map_or(0, |given| given.index_base);
            let path = CStr::from_ptr(required("path", path).map(|_| path)?);
            let GraphFile { graph, names, arc_names, format, notes, warnings, .. } =
                with_options(options, |options| match path.to_bytes() {
                    b"-" => read_source(Source::Stream(&mut stdin()), &how, base, options),
                    _ => read_source(Source::File(native(path)?), &how, base, options),
                })?;
            let index_base = graph.index_base();
            if let Some(file) = file {
                let (format, notes) = (c_text(format.to_string()), lines(&notes));
                let told = sssp_file {
                    names,
                    arc_names,
                    index_base,
                    format,
                    notes,
                    warnings: lines(&warnings),
                };
                *file = Box::into_raw(Box::new(told));
            }
            Ok(sssp_graph(graph))
        })
    }
}

/// Saves any graph, with what was prepared, in one file that `sssp_graph_from_file` opens, in this
/// release and every later one, with the same index base and the same vertex and arc ids. The file
/// is written beside `path` and then renamed, so a failure (`SSSP_ERR_IO`) leaves an older one whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_graph_save(
    graph: *const sssp_graph,
    path: *const c_char,
    options: *const sssp_options,
) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let graph = &required("graph", graph)?.0;
        let path = native(CStr::from_ptr(required("path", path).map(|_| path)?))?;
        with_options(options, |options| io::save(path, graph, None, options))
    })
}

/// Reports how a file was read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_file_describe(
    file: *const sssp_file,
    info: *mut sssp_file_info,
) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let sssp_file { format, notes, warnings, .. } = required("file", file)?;
        let [format, notes, warnings] = [format, notes, warnings].map(|text| text.as_ptr());
        write_struct(info, &sssp_file_info { struct_size: 0, format, notes, warnings })
    })
}

/// Finds the vertex that the file calls `name`, which is UTF-8: "17" or "Zurich". If there is
/// none, `SSSP_ERR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_file_find_vertex(
    file: *const sssp_file,
    name: *const c_char,
    vertex: *mut u64,
) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let (file, vertex) = (required("file", file)?, required_mut("vertex", vertex)?);
        let Some(name) = text("name", name)? else { fail!(Argument, "name is NULL") };
        let Some(found) = file.names.find(&name) else {
            fail!(Argument, "the file has no vertex {name:?}");
        };
        *vertex = found + file.index_base;
        Ok(())
    })
}

/// Finds the vertex from which to search for the paths that start at `vertex`. That is `vertex`
/// itself, unless it is a zone of a TNTP network. No path may pass through a zone, so its arcs
/// leave from a second vertex of the same name; those come after all others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_file_origin(
    file: *const sssp_file,
    vertex: u64,
    origin: *mut u64,
) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let file = required("file", file)?;
        file.name(vertex)?;
        let base = file.index_base;
        *required_mut("origin", origin)? = file.names.origin(vertex - base) + base;
        Ok(())
    })
}

/// Copies what the file calls `vertex` into `name`, in UTF-8 and ended by a zero. Unless `size` is
/// NULL, `*size` gets the bytes that this takes. If `capacity` is less, nothing is copied, and the
/// status is `SSSP_ERR_BUFFER`. A number takes at most 21 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_file_vertex_name(
    file: *const sssp_file,
    vertex: u64,
    name: *mut c_char,
    capacity: u64,
    size: *mut u64,
) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe { copy_name(required("file", file)?.name(vertex)?, name, capacity, size) })
}

/// As `sssp_file_vertex_name`, for an index into the graph's targets, such as a parent arc. The
/// file must have been read with `name_arcs` or `id_column`. Both arcs of a row that goes both
/// ways have its name, and that of the arc from a zone's origin to the zone is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_file_arc_name(
    file: *const sssp_file,
    arc: u64,
    name: *mut c_char,
    capacity: u64,
    size: *mut u64,
) -> sssp_status {
    // SAFETY: the header's contract.
    guard(|| unsafe {
        let file = required("file", file)?;
        let Some(names) = &file.arc_names else {
            fail!(Argument, "the file was read with neither name_arcs nor id_column");
        };
        let Some(found) = names.name(arc.wrapping_sub(file.index_base)) else {
            fail!(Argument, "arc is {arc}, which the file does not have");
        };
        copy_name(found, name, capacity, size)
    })
}

/// # Safety
/// `name` has room for `capacity` bytes, and `size` is NULL or may be written.
unsafe fn copy_name(
    found: impl Display,
    name: *mut c_char,
    capacity: u64,
    size: *mut u64,
) -> Result<()> {
    // SAFETY: `name` has that room.
    let (found, room) =
        (format!("{found}\0"), unsafe { slice_mut("name", name.cast::<u8>(), capacity) }?);
    if !size.is_null() {
        // SAFETY: `size` may be written.
        *unsafe { required_mut("size", size) }? = found.len() as u64;
    }
    let Some(room) = room.get_mut(..found.len()) else {
        fail!(Buffer, "the name takes {} bytes, and capacity is {capacity}", found.len());
    };
    room.copy_from_slice(found.as_bytes());
    Ok(())
}

/// Frees a file's names, once no call is using them. Its graph stays. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sssp_file_free(file: *mut sssp_file) {
    // SAFETY: the header's contract.
    unsafe { free(file) }
}

impl sssp_file {
    fn name(&self, vertex: u64) -> Result<io::Name<'_>> {
        match self.names.name(vertex.wrapping_sub(self.index_base)) {
            Some(name) => Ok(name),
            None => fail!(Argument, "vertex is {vertex}, which the file does not have"),
        }
    }
}

impl sssp_read_options {
    /// # Safety
    /// Each text is NULL or ends in a zero.
    unsafe fn convert(&self) -> Result<ReadOptions> {
        let answer = |name: &str, value: i32, least| match value {
            _ if !(least..=1).contains(&value) => {
                fail!(Argument, "{name} is {value}, and must be {least} to 1")
            }
            _ => Ok((value != 0).then_some(value > 0)),
        };
        let mark = |name: &str, value: i32| match u8::try_from(value) {
            Ok(byte) => Ok((byte != 0).then_some(char::from(byte))),
            Err(_) => fail!(Argument, "{name} is {value}, which is no character"),
        };
        // SAFETY: as the caller promises.
        let text = |name, pointer| unsafe { text(name, pointer) };
        if self.index_base > 1 {
            fail!(Argument, "index_base is {}, and must be 0 or 1", self.index_base);
        }
        let mut how = ReadOptions::new();
        how.format = text("format", self.format)?.map(|name| name.parse()).transpose()?;
        how.undirected = answer("undirected", self.undirected, 0)?.is_some();
        how.unweighted = answer("unweighted", self.unweighted, 0)?.is_some();
        how.encoding = text("encoding", self.encoding)?;
        how.source_column = text("source_column", self.source_column)?;
        how.target_column = text("target_column", self.target_column)?;
        how.weight_column = text("weight_column", self.weight_column)?;
        how.separator = mark("separator", self.separator)?;
        how.decimal = mark("decimal", self.decimal)?;
        how.header = answer("header", self.header, -1)?;
        how.numeric_names = answer("numeric_names", self.numeric_names, -1)?;
        how.skip_lines = self.skip_lines;
        how.max_line_bytes = self.max_line_bytes;
        how.max_decompressed_bytes = self.max_decompressed_bytes;
        how.max_vertices = self.max_vertices;
        how.direction_column = text("direction_column", self.direction_column)?;
        how.reverse_weight_column = text("reverse_weight_column", self.reverse_weight_column)?;
        how.missing_weight = text("missing_weight", self.missing_weight)?;
        how.no_arc = text("no_arc", self.no_arc)?;
        how.vertex_key = text("vertex_key", self.vertex_key)?;
        how.id_column = text("id_column", self.id_column)?;
        how.name_arcs = answer("name_arcs", self.name_arcs, 0)?.is_some();
        how.zero_arcs = answer("zero_arcs", self.zero_arcs, -1)?;
        how.weight_type = (self.weight_type != 0)
            .then(|| type_from("weight_type", self.weight_type))
            .transpose()?;
        how.through_zones = answer("through_zones", self.through_zones, 0)?.is_some();
        Ok(how)
    }
}

/// # Safety
/// `pointer` is NULL or ends in a zero.
unsafe fn text(name: &str, pointer: *const c_char) -> Result<Option<String>> {
    // SAFETY: as the caller promises.
    match (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_str()).transpose() {
        Ok(text) => Ok(text.map(String::from)),
        Err(_) => fail!(Argument, "{name} is not UTF-8"),
    }
}

fn native(path: &CStr) -> Result<&Path> {
    #[cfg(unix)]
    let path = Some(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path.to_bytes()));
    #[cfg(not(unix))]
    let path = path.to_str().ok();
    let Some(path) = path else { fail!(Argument, "path is not UTF-8") };
    Ok(Path::new(path))
}

/// What is quoted from a file has its zero bytes escaped, so there are none.
fn c_text(text: String) -> CString {
    CString::new(text).unwrap_or_default()
}

fn lines(lines: &[String]) -> CString {
    c_text(lines.iter().flat_map(|line| [line, "\n"]).collect())
}
