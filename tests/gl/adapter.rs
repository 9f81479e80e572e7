//! Choosing an adapter by wgpu's variables, and what is said when there is none.

#![cfg(target_os = "linux")]

use std::env::consts::ARCH;
use std::fs;
use std::process::Command;

use relicgl::{Context, Device, Error};

use crate::child::{imitating, in_child, with};

const LAVAPIPE: &str = "/usr/share/vulkan/icd.d/lvp_icd.ARCH.json";

fn complaint() -> String {
    match Context::headless(1, 1) {
        Err(Error::NoAdapter(text)) => text,
        other => panic!("expected no adapter, and got {:?}", other.err()),
    }
}

#[test]
fn with_no_driver_the_error_says_what_to_install() {
    in_child(with(&[("VK_ICD_FILENAMES", "/nowhere.json"), ("VK_DRIVER_FILES", "/nowhere.json")]), || {
        assert!(Device::adapters().is_empty());
        assert!(complaint().contains("apt install libvulkan1 mesa-vulkan-drivers"), "{}", complaint());
    });
}

#[test]
fn a_backend_that_is_absent_is_named_in_the_error() {
    in_child(with(&[("WGPU_BACKEND", "metal")]), || assert!(complaint().contains("WGPU_BACKEND=metal")));
}

#[test]
fn an_unknown_adapter_name_gets_a_list_of_the_known_ones() {
    in_child(with(&[("WGPU_ADAPTER_NAME", "no such card")]), || {
        let text = complaint();
        assert!(text.contains("no such card") && text.contains(Device::adapters()[0].name()), "{text}");
    });
}

#[test]
fn part_of_a_name_in_any_case_chooses_the_adapter() {
    let last = Device::adapters().pop().expect("the tests need an adapter");
    let part = last.name()[1..].to_uppercase();
    let variables = [("WGPU_ADAPTER_NAME", &*part), ("WGPU_BACKEND", "vulkan"), ("WGPU_POWER_PREF", "low")];
    in_child(with(&variables), || assert_eq!(Device::new().unwrap().adapter().name(), last.name()));
}

/// Two adapters, of which the second claims to be hardware and has `habits`.
fn software_then_gpu(habits: &str) -> impl FnOnce(&mut Command) {
    move |command| {
        // The loader takes a library that is named in two ways for two drivers.
        let manifest = LAVAPIPE.replace("ARCH", ARCH);
        let copy = format!("{}/{}.json", env!("CARGO_TARGET_TMPDIR"), habits.replace(',', "-"));
        let draft = format!("{copy}.{:?}", std::thread::current().id());
        fs::write(&draft, fs::read_to_string(&manifest).unwrap().replace(r#": "/"#, r#": "/./"#)).unwrap();
        fs::rename(draft, &copy).unwrap();
        let twice = format!("{manifest}:{copy}");
        command.env("VK_ICD_FILENAMES", &twice).env("VK_DRIVER_FILES", twice).env("NODEVICE_SELECT", "1");
        imitating(habits)(command);
    }
}

fn kinds() -> Vec<String> {
    Device::adapters().iter().map(|adapter| adapter.kind().to_owned()).collect()
}

#[test]
fn hardware_is_taken_before_software_that_is_listed_first() {
    in_child(software_then_gpu("gpu"), || {
        assert_eq!(kinds(), ["software", "integrated GPU"]);
        assert_eq!(Device::new().unwrap().adapter().name(), "Imitated GPU");
    });
}

fn falls_back_on_software() {
    assert_eq!(kinds(), ["software", "integrated GPU"]);
    assert_eq!(Device::new().unwrap().adapter().kind(), "software");
}

#[test]
fn an_adapter_that_does_not_open_gives_way_to_the_next() {
    in_child(preferring_low_power(software_then_gpu("gpu,broken-gpu")), falls_back_on_software);
}

#[test]
fn an_adapter_that_is_too_weak_gives_way_to_the_next() {
    in_child(preferring_low_power(software_then_gpu("gpu,weak-gpu")), falls_back_on_software);
}

fn preferring_low_power(prepare: impl FnOnce(&mut Command)) -> impl FnOnce(&mut Command) {
    |command| prepare(command.env("WGPU_POWER_PREF", "low"))
}

#[test]
fn a_named_adapter_that_is_too_weak_is_not_replaced_and_its_limit_is_named() {
    let prepare = |command: &mut Command| {
        software_then_gpu("gpu,weak-gpu")(command.env("WGPU_ADAPTER_NAME", "imitated"))
    };
    in_child(prepare, || {
        let text = complaint();
        assert!(
            text.contains("cannot open Imitated GPU: max_vertex_attributes is 1, and relicgl needs 16"),
            "{text}"
        );
    });
}
