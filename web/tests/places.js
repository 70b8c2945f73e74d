// Places on the editor's grid of 1080 by 672.

export const FIR = [620, 28];
export const DELAY = [76, 420];
export const MIX = [1012, 420];
export const DEPTH = [770, 420];
export const FREEZE = [463, 406];
export const REVERSE = [617, 406];
export const CLEAR = [463, 478];
export const UNDO = [726, 28];
export const SAVE = [347, 28];
export const PRESET = [202, 28];
export const NEXT_PRESET = [304, 28];

// In the preset browser.
export const FIRST_ROW = [500, 117];
export const DELETE = [414, 583];
export const COPY = [666, 583];
export const PASTE = [792, 583];

// Areas: left, top, width and height.
export const TRACE = [50, 110, 310, 200];
export const RING = [400, 80, 280, 260];
export const METERS = [740, 278, 320, 50];
export const DIALOG = [174, 150, 440, 220];
