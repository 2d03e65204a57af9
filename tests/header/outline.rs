//! Sets the declarations into the outline, `src/ffi/sssp.h.in`, so that the header reads by task.

use std::collections::BTreeSet;

use crate::items::Item;

struct Writer<'a> {
    waiting: Vec<&'a Item>,
    /// Structs that are pointed to before their section.
    forward: BTreeSet<&'a str>,
    text: String,
}

impl<'a> Writer<'a> {
    /// Writes an item, unless it has been written, after the types that C needs to know first.
    fn write(&mut self, name: &str) {
        let Some(index) = self.waiting.iter().position(|item| item.name == name) else { return };
        let item = self.waiting.remove(index);
        for window in item.tokens().windows(3) {
            if let ["struct", pointee, "*"] = *window {
                let later = self.waiting.iter().find(|other| other.name == pointee);
                match later {
                    Some(other) if other.file == item.file => self.write(pointee),
                    Some(_) => drop(self.forward.insert(pointee)),
                    None => {}
                }
            } else {
                self.write(window[1]);
            }
        }
        self.text += &format!("\n{}\n", item.text);
        // An integer type's constants follow it, here as in the source.
        while matches!(item.tokens()[..], ["typedef", _, _])
            && let Some(next) = self.waiting.get(index)
            && next.file == item.file
            && next.tokens()[0] == "define"
        {
            self.text += &format!("{}\n", self.waiting.remove(index).text);
        }
    }
}

fn commented(lines: impl Iterator<Item = String>) -> String {
    lines.map(|line| format!(" *   {line}").trim_end().to_owned() + "\n").collect()
}

pub fn fill(outline: &str, program: &str, items: &[Item]) -> String {
    let mut writer =
        Writer { waiting: items.iter().collect(), forward: BTreeSet::new(), text: String::new() };
    let by_name = |item: &Item| outline.lines().any(|line| line == format!("@ {}", item.name));
    let mut titles = Vec::new();
    let mut lines = outline.lines().filter(|line| !line.starts_with("@@")).peekable();
    while let Some(line) = lines.next() {
        if let Some(title) = line.strip_prefix("@section ") {
            let (title, rule) = (format!("{}. {title}", titles.len() + 1), "=".repeat(94));
            writer.text += &format!("/* {rule}\n * {title}\n");
            while let Some(words) = lines.next_if(|line| !line.starts_with('@')) {
                writer.text += &format!(" * {words}\n");
            }
            writer.text += &format!(" * {rule} */\n");
            titles.push(title);
        } else if let Some(what) = line.strip_prefix("@ ") {
            let meant = |item: &&Item| item.name == what || (item.file == what && !by_name(item));
            assert!(
                items.iter().any(|item| meant(&item)),
                "`{line}` in the outline places nothing"
            );
            items.iter().filter(meant).for_each(|item| writer.write(&item.name));
        } else {
            writer.text += &format!("{line}\n");
        }
    }
    if let Some(Item { name, file, .. }) = writer.waiting.first() {
        panic!("{name} has no section; add `@ {file}` to one in src/ffi/sssp.h.in");
    }
    let forward: String = writer.forward.iter().map(|name| format!("struct {name};\n")).collect();
    let text = writer.text.replace("@forward\n", &forward);
    let text = text.replace("@contents\n", &commented(titles.into_iter()));
    text.replace("@program\n", &commented(program.lines().map(String::from)))
}
