//! What a key types in the user's layout, with dead keys and the Compose key, from libxkbcommon.
//! Without that library, keys type their plain and shifted Latin letters.

use std::env;
use std::ffi::{CStr, CString};
use std::ptr::null_mut;
use x11rb::protocol::xproto::ConnectionExt as _;
use x11rb::xcb_ffi::XCBConnection;
use xkbcommon_dl::x11::{xkb_x11_setup_xkb_extension_flags as SetupFlags, xkbcommon_x11_option};
use xkbcommon_dl::xkb_compose_status::{XKB_COMPOSE_COMPOSED, XKB_COMPOSE_COMPOSING};
use xkbcommon_dl::{
    xkb_compose_compile_flags, xkb_compose_state, xkb_compose_state_flags, xkb_context,
    xkb_context_flags, xkb_keymap_compile_flags, xkbcommon_compose_option, xkbcommon_option,
};

/// Either pointer is null if the library cannot give it.
pub struct Typist {
    context: *mut xkb_context,
    composer: *mut xkb_compose_state,
}

/// From now on, a key's state also tells which of the user's layouts is in use.
pub fn report_layouts(x: &XCBConnection) {
    let Some(x11) = xkbcommon_x11_option() else {
        return;
    };
    // SAFETY: the connection is open, and the library leaves out the results that are null.
    unsafe {
        (x11.xkb_x11_setup_xkb_extension)(
            x.get_raw_xcb_connection().cast(),
            1,
            0,
            SetupFlags::XKB_X11_SETUP_XKB_EXTENSION_NO_FLAGS,
            null_mut(),
            null_mut(),
            null_mut(),
            null_mut(),
        );
    }
}

impl Typist {
    pub fn new() -> Self {
        let context = xkbcommon_option().map_or(null_mut(), |xkb| {
            // SAFETY: it takes no pointer.
            unsafe { (xkb.xkb_context_new)(xkb_context_flags::XKB_CONTEXT_NO_FLAGS) }
        });
        let locales = ["LC_ALL", "LC_CTYPE", "LANG"].map(|name| env::var(name).unwrap_or_default());
        // The tables of other encodings would not give UTF-8.
        let is_of_use = |locale: &String| locale.to_lowercase().replace('-', "").contains("utf8");
        let composer = (locales
            .into_iter()
            .find(|locale| !locale.is_empty())
            .filter(is_of_use))
        .into_iter()
        .chain(["en_US.UTF-8".into()])
        .find_map(|locale| composer(context, &CString::new(locale).ok()?));
        Self {
            context,
            composer: composer.unwrap_or_default(),
        }
    }

    /// The symbol of a key in a `state` of the keyboard, and then its symbols in each layout, so that
    /// Ctrl-V is found in any script.
    pub fn symbols(&self, x: &XCBConnection, code: u8, state: u16) -> Vec<u32> {
        self.mapped(x, code, state).unwrap_or_else(|| {
            let map = x
                .get_keyboard_mapping(code, 1)
                .ok()
                .and_then(|it| it.reply().ok());
            let symbols = map.map(|map| map.keysyms).unwrap_or_default();
            symbols.into_iter().skip(usize::from(state & 1)).collect()
        })
    }

    /// The layout is read for each key, since the user may change it at any time.
    fn mapped(&self, x: &XCBConnection, code: u8, state: u16) -> Option<Vec<u32>> {
        let (xkb, x11) = (xkbcommon_option()?, xkbcommon_x11_option()?);
        let (x, context) = (x.get_raw_xcb_connection().cast(), present(self.context)?);
        let (modifiers, layout) = (u32::from(state & 0xff), u32::from(state >> 13 & 3));
        // SAFETY: no pointer is null, and the state keeps the map for as long as it needs it.
        unsafe {
            let device = (x11.xkb_x11_get_core_keyboard_device_id)(x);
            let flags = xkb_keymap_compile_flags::XKB_KEYMAP_COMPILE_NO_FLAGS;
            let map = present((x11.xkb_x11_keymap_new_from_device)(
                context, x, device, flags,
            ))?;
            let state = (xkb.xkb_state_new)(map);
            (xkb.xkb_keymap_unref)(map);
            let state = present(state)?;
            let symbols = [layout, 0, 1, 2, 3].map(|layout| {
                (xkb.xkb_state_update_mask)(state, modifiers, 0, 0, 0, 0, layout);
                (xkb.xkb_state_key_get_one_sym)(state, code.into())
            });
            (xkb.xkb_state_unref)(state);
            Some(symbols.into())
        }
    }

    /// What a press of this symbol adds to the text. For a dead key that is nothing yet.
    pub fn type_symbol(&self, symbol: u32) -> String {
        self.composed(symbol).unwrap_or_else(|| {
            let code = match xkbcommon_option() {
                // SAFETY: it takes any number.
                Some(xkb) => unsafe { (xkb.xkb_keysym_to_utf32)(symbol) },
                None => symbol * u32::from(symbol <= 0xff),
            };
            String::from_iter(char::from_u32(code).filter(|_| code != 0))
        })
    }

    /// It gives none for a symbol that is no part of a sequence.
    fn composed(&self, symbol: u32) -> Option<String> {
        let (xkb, composer) = (xkbcommon_compose_option()?, present(self.composer)?);
        let mut bytes = [0u8; 64];
        // SAFETY: the composer is not null, and the library ends the text within the array.
        unsafe {
            (xkb.xkb_compose_state_feed)(composer, symbol);
            match (xkb.xkb_compose_state_get_status)(composer) {
                XKB_COMPOSE_COMPOSING => return Some(String::new()),
                XKB_COMPOSE_COMPOSED => {}
                _ => return None,
            }
            (xkb.xkb_compose_state_get_utf8)(composer, bytes.as_mut_ptr().cast(), bytes.len());
            // Or a press of Shift, which the library passes over, would type it again.
            (xkb.xkb_compose_state_reset)(composer);
        }
        Some(
            CStr::from_bytes_until_nul(&bytes)
                .ok()?
                .to_str()
                .ok()?
                .into(),
        )
    }
}

impl Drop for Typist {
    fn drop(&mut self) {
        // SAFETY: each pointer is ours to give up, and the library takes null for none.
        unsafe {
            xkbcommon_compose_option().inspect(|xkb| (xkb.xkb_compose_state_unref)(self.composer));
            xkbcommon_option().inspect(|xkb| (xkb.xkb_context_unref)(self.context));
        }
    }
}

fn composer(context: *mut xkb_context, locale: &CStr) -> Option<*mut xkb_compose_state> {
    let (xkb, context) = (xkbcommon_compose_option()?, present(context)?);
    // SAFETY: no pointer is null, and the composer keeps the table for as long as it needs it.
    unsafe {
        let flags = xkb_compose_compile_flags::XKB_COMPOSE_COMPILE_NO_FLAGS;
        let table = present((xkb.xkb_compose_table_new_from_locale)(
            context,
            locale.as_ptr(),
            flags,
        ))?;
        let flags = xkb_compose_state_flags::XKB_COMPOSE_STATE_NO_FLAGS;
        let composer = (xkb.xkb_compose_state_new)(table, flags);
        (xkb.xkb_compose_table_unref)(table);
        present(composer)
    }
}

fn present<T>(pointer: *mut T) -> Option<*mut T> {
    (!pointer.is_null()).then_some(pointer)
}
