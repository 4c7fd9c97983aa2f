//! The report embeds the folder `certificates/`. The compiler watches the files that it read last
//! time, but only cargo can notice one that was added.

fn main() {
    println!("cargo::rerun-if-changed=certificates");
}
