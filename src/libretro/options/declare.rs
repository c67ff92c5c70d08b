//! Declaring the options through the newest interface that the frontend has. Frontends copy what they are given.

use std::ffi::{CString, c_char, c_uint};
use std::{mem, ptr};

use libretro_rs::sys::*;

use super::{CATEGORIES, Definition, definitions};
use crate::libretro::frontend::{Frontend, c_string};

const MAX_VALUES: usize = RETRO_NUM_CORE_OPTION_VALUES_MAX as usize;
type Values = [retro_core_option_value; MAX_VALUES];

/// Owns the C strings of one declaration.
#[derive(Default)]
struct Strings(Vec<CString>);

impl Strings {
    fn add(&mut self, text: &str) -> *const c_char {
        self.0.push(c_string(text));
        self.0[self.0.len() - 1].as_ptr()
    }

    fn values(&mut self, option: &Definition) -> Values {
        let mut values: Values = [retro_core_option_value { value: ptr::null(), label: ptr::null() }; MAX_VALUES];
        let (_terminator, slots) = values.split_last_mut().expect("the array is not empty");
        for (slot, (value, label)) in slots.iter_mut().zip(option.choices.all()) {
            (slot.value, slot.label) = (self.add(&value), label.map_or(ptr::null(), |label| self.add(&label)));
        }
        values
    }
}

pub fn declare(frontend: &Frontend) {
    // SAFETY: the command fills in an unsigned int.
    let version = unsafe { frontend.ask::<c_uint>(RETRO_ENVIRONMENT_GET_CORE_OPTIONS_VERSION, 0) };
    match version.unwrap_or(0) {
        0 => version_0(frontend, &mut Strings::default()),
        1 => version_1(frontend, &mut Strings::default()),
        _ => version_2(frontend, &mut Strings::default()),
    }
}

/// The call's result says only whether the frontend shows categories.
fn version_2(frontend: &Frontend, strings: &mut Strings) {
    let categories = CATEGORIES.iter().map(|category| retro_core_option_v2_category {
        key: strings.add(category.key),
        desc: strings.add(category.name),
        info: strings.add(category.info),
    });
    let mut categories: Vec<_> = categories.collect();
    let options = definitions().map(|(category, option)| retro_core_option_v2_definition {
        key: strings.add(option.key),
        desc: strings.add(option.name),
        desc_categorized: ptr::null(),
        info: strings.add(option.info),
        info_categorized: ptr::null(),
        category_key: strings.add(category.key),
        values: strings.values(option),
        default_value: strings.add(option.default),
    });
    let mut options: Vec<_> = options.collect();
    // SAFETY: the structs hold only pointers, and one of nulls ends each array.
    unsafe {
        categories.push(mem::zeroed());
        options.push(mem::zeroed());
        let set = retro_core_options_v2 { categories: categories.as_mut_ptr(), definitions: options.as_mut_ptr() };
        frontend.tell(RETRO_ENVIRONMENT_SET_CORE_OPTIONS_V2, set);
    }
}

fn version_1(frontend: &Frontend, strings: &mut Strings) {
    let options = definitions().map(|(_, option)| retro_core_option_definition {
        key: strings.add(option.key),
        desc: strings.add(option.name),
        info: strings.add(option.info),
        values: strings.values(option),
        default_value: strings.add(option.default),
    });
    let mut options: Vec<_> = options.collect();
    // SAFETY: the struct holds only pointers, and one of nulls ends the array.
    unsafe {
        options.push(mem::zeroed());
        frontend.call(RETRO_ENVIRONMENT_SET_CORE_OPTIONS, options.as_mut_ptr());
    }
}

/// Each option is one string, `Name; default|other|other`.
fn version_0(frontend: &Frontend, strings: &mut Strings) {
    let variables = definitions().map(|(_, option)| {
        let mut values: Vec<_> = option.choices.all().into_iter().map(|(value, _)| value).collect();
        let default = values.iter().position(|value| value == option.default);
        values.rotate_left(default.unwrap_or(0));
        let declaration = format!("{}; {}", option.name, values.join("|"));
        retro_variable { key: strings.add(option.key), value: strings.add(&declaration) }
    });
    let mut variables: Vec<_> = variables.chain([retro_variable { key: ptr::null(), value: ptr::null() }]).collect();
    // SAFETY: a null key ends the array.
    unsafe { frontend.call(RETRO_ENVIRONMENT_SET_VARIABLES, variables.as_mut_ptr()) };
}
