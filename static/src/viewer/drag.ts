/** Follows a drag that has begun, as frames of an element that spans the episode. */
export function followDrag(
  track: HTMLElement,
  down: PointerEvent,
  length: number,
  onMove: (frame: number) => void,
  onEnd?: () => void,
): void {
  if (down.button !== 0) return;
  const dragging = new AbortController();
  const move = (event: PointerEvent): void => {
    const box = track.getBoundingClientRect();
    onMove(Math.max(0, Math.min(length - 1, Math.floor(((event.clientX - box.left) / box.width) * length))));
  };
  const end = (): void => {
    dragging.abort();
    onEnd?.();
  };
  track.setPointerCapture(down.pointerId);
  track.addEventListener('pointermove', move, dragging);
  track.addEventListener('pointerup', end, dragging);
  track.addEventListener('pointercancel', end, dragging);
  move(down);
}
