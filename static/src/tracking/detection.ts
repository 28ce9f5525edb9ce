/** The corners are x and y in turn, clockwise from the marker's top left. */
export interface Marker {
  id: number;
  corners: number[];
}

/** What the worker found in one frame; `time` is the frame's capture time in seconds. */
export interface Detection {
  time: number;
  width: number;
  height: number;
  markers: Marker[];
}
