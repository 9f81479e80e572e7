//! Choosing an adapter by wgpu's variables, and what is said when there is none.

#![cfg(target_os = "linux")]

use relicgl::{Context, Device, Error};

use crate::child::{imitating, in_child, with};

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

#[test]
fn an_adapter_tells_its_kind() {
    in_child(imitating("gpu"), || assert_eq!(Device::new().unwrap().adapter().kind(), "integrated GPU"));
}
