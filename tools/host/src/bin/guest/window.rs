//! A host's window on Windows, with its message loop.

use anyhow::{Result, ensure};
use fadline_host::desk::{BLOCK_FRAMES, Playback, SAMPLE_RATE_HZ};
use fadline_host::{Layout, PUMP, Plugin, Size};
use std::path::Path;
use std::time::{Duration, Instant};
use std::{io, ptr, thread};
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, RECT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::InvalidateRect;
use windows_sys::Win32::UI::HiDpi::{
    DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE, SetProcessDpiAwarenessContext,
};
use windows_sys::Win32::UI::WindowsAndMessaging::*;
use windows_sys::w;

const CLASS: *const u16 = w!("Fadline's host");

pub fn show(bundle: &Path, is_pumping: bool) -> Result<()> {
    PUMP.set(is_pumping.then_some(pump_inside_a_call));
    let mut plugin = Plugin::load(bundle)?;
    let playback =
        Playback::start(plugin.activate(Layout::Stereo, SAMPLE_RATE_HZ, BLOCK_FRAMES)?);
    playback.deck().lanes = vec!["depth", "feedback"];
    let window = open(plugin.editor().create(None)?)?;
    // SAFETY: the window lives until the editor is destroyed below.
    unsafe { plugin.editor().attach(window as usize)? };
    // A timer of the host's would hand edits over while the window's own is doing so.
    ensure!(plugin.log().handlers == 0, "it uses Linux's run loop");

    let input = thread::spawn(|| io::copy(&mut io::stdin(), &mut io::sink()));
    while !input.is_finished() && !playback.has_ended() {
        idle(&mut plugin, window);
        let edits = std::mem::take(&mut plugin.log().edits);
        edits.iter().for_each(|edit| println!("{edit:.1?}"));
    }

    close(&mut plugin, window)?;
    ensure!(
        !has_window_of_class("Baseview-"),
        "the editor has left a hidden window behind"
    );
    plugin.deactivate(playback.stop()?);
    ensure!(
        plugin.log().strays.is_empty(),
        "calls came on the wrong thread"
    );
    Ok(())
}

/// In a host that is aware of DPI in the first way. It prints the size that the editor reports, its
/// window's, the frame's, and the one that is saved.
pub fn reopen(bundle: &Path, scale: Option<f64>) -> Result<()> {
    // SAFETY: the argument is one of Windows' constants.
    unsafe { SetProcessDpiAwarenessContext(DPI_AWARENESS_CONTEXT_PER_MONITOR_AWARE) };
    let mut plugin = Plugin::load(bundle)?;
    for _ in 0..5 {
        let window = open(plugin.editor().create(scale)?)?;
        // SAFETY: the window lives until the editor is destroyed below.
        unsafe { plugin.editor().attach(window as usize)? };
        let start = Instant::now();
        while start.elapsed() < Duration::from_millis(700) {
            idle(&mut plugin, window);
        }
        // SAFETY: the window is this thread's.
        let child = unsafe { GetWindow(window, GW_CHILD) };
        let sizes = [plugin.editor().size()?, size(child), size(window)];
        println!("{sizes:?} {}", plugin.save_json()?["fields"]["editor_size"]);
        close(&mut plugin, window)?;
    }
    Ok(())
}

pub fn ask(bundle: &Path) -> Result<()> {
    const UI_AUTOMATIONS_ROOT: i32 = -25;
    let mut plugin = Plugin::load(bundle)?;
    let window = open(plugin.editor().create(None)?)?;
    // SAFETY: the window lives until the editor is destroyed below.
    unsafe { plugin.editor().attach(window as usize)? };
    for _ in 0..20 {
        ask_for(window, UI_AUTOMATIONS_ROOT);
        idle(&mut plugin, window);
    }
    close(&mut plugin, window)
}

/// Asks the editor in this window for one of its accessible objects.
pub fn ask_for(window: HWND, object: i32) {
    // SAFETY: the window is this thread's, and the message carries no pointer.
    unsafe {
        SendMessageW(
            GetWindow(window, GW_CHILD),
            WM_GETOBJECT,
            0,
            object as LPARAM,
        )
    };
}

pub fn close(plugin: &mut Plugin, window: HWND) -> Result<()> {
    plugin.editor().destroy()?;
    // SAFETY: the window is this thread's.
    unsafe {
        ensure!(
            GetWindow(window, GW_CHILD).is_null(),
            "the editor's window outlived its closing"
        );
        DestroyWindow(window);
    }
    Ok(())
}

fn size(window: HWND) -> Size {
    let mut rect = RECT::default();
    // SAFETY: the rectangle outlives the call.
    unsafe { GetClientRect(window, &mut rect) };
    [rect.right as u32, rect.bottom as u32]
}

/// One turn of the host's loop.
pub fn idle(plugin: &mut Plugin, window: HWND) {
    pump();
    plugin.idle();
    let resize = plugin.log().resize.take();
    if let Some([width, height]) = resize.map(|size| size.map(|side| side as i32)) {
        // SAFETY: the window is this thread's.
        unsafe { MoveWindow(window, 0, 0, width, height, 1) };
    }
    thread::sleep(Duration::from_millis(2));
}

/// Has the editor repainted, and waits long enough for its timers to be due.
fn pump_inside_a_call() {
    // SAFETY: a handle is only looked up, and null means the whole window.
    unsafe {
        let editor = GetWindow(FindWindowW(CLASS, ptr::null()), GW_CHILD);
        if !editor.is_null() {
            InvalidateRect(editor, ptr::null(), 0);
        }
    }
    thread::sleep(Duration::from_millis(20));
    pump();
}

/// Whether any window on the desktop has a class whose name begins so.
fn has_window_of_class(prefix: &str) -> bool {
    // SAFETY: a handle is only looked up, and Windows ends the name within the array.
    unsafe {
        let (mut window, mut class) = (GetTopWindow(ptr::null_mut()), [0; 64]);
        while !window.is_null() {
            GetClassNameW(window, class.as_mut_ptr(), class.len() as i32);
            if String::from_utf16_lossy(&class).starts_with(prefix) {
                return true;
            }
            window = GetWindow(window, GW_HWNDNEXT);
        }
    }
    false
}

/// A window with no frame, in the screen's corner.
pub fn open([width, height]: [u32; 2]) -> Result<HWND> {
    let (name, none) = (CLASS, ptr::null_mut());
    let class = WNDCLASSW {
        lpfnWndProc: Some(on_message),
        lpszClassName: name,
        ..Default::default()
    };
    let (style, [width, height]) = (
        WS_POPUP | WS_VISIBLE | WS_CLIPCHILDREN,
        [width as i32, height as i32],
    );
    // SAFETY: each pointer is null or leads to something that outlives the call.
    let window = unsafe {
        RegisterClassW(&class);
        CreateWindowExW(
            0, name, name, style, 0, 0, width, height, none, none, none, none,
        )
    };
    ensure!(
        !window.is_null(),
        "there is no window: {}",
        io::Error::last_os_error()
    );
    Ok(window)
}

unsafe extern "system" fn on_message(
    window: HWND,
    message: u32,
    first: WPARAM,
    second: LPARAM,
) -> LRESULT {
    if message == WM_KEYDOWN {
        println!("Key({:?})", char::from(first as u8));
    }
    // SAFETY: the arguments are the system's own.
    unsafe { DefWindowProcW(window, message, first, second) }
}

/// An editor that keeps repainting never leaves the queue empty, so this takes only some.
fn pump() {
    let mut message = MSG::default();
    for _ in 0..16 {
        // SAFETY: the message outlives the calls.
        unsafe {
            if PeekMessageW(&mut message, ptr::null_mut(), 0, 0, PM_REMOVE) != 0 {
                TranslateMessage(&message);
                DispatchMessageW(&message);
            }
        }
    }
}
