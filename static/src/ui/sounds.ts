import { readPreference, savePreference } from '../preferences';
import { SIDES, type State } from '../protocol';
import { byId, setText } from './dom';

const MUTED_KEY = 'teleopd.muted';
const NOTE_SECONDS = 0.09;
/** In hertz: rising for engagement, falling for a stop, one low note for a lost handle, two high ones for a saved episode. */
const TUNES = { engaged: [523, 784], stopped: [784, 523, 392], lost: [294], saved: [1047, 1047] };

/** Short sounds for what an operator whose eyes are on the video would miss. */
export class Sounds {
  private audio: AudioContext | undefined;
  private before: State | undefined;
  private muted = readPreference(MUTED_KEY) === 'true';

  constructor() {
    const toggle = byId('mute', HTMLElement);
    const label = (): void => setText(toggle, this.muted ? 'Unmute' : 'Mute');
    toggle.onclick = () => {
      this.muted = !this.muted;
      savePreference(MUTED_KEY, String(this.muted));
      label();
    };
    label();
    for (const gesture of ['click', 'keydown']) addEventListener(gesture, () => this.enable());
  }

  follow(state: State | undefined): void {
    const [was, is] = [isEngaged(this.before), isEngaged(state)];
    if (is && state?.mode !== this.before?.mode) this.play(TUNES.engaged);
    else if ((was && !is) || (state?.emergencyStop && this.before?.emergencyStop === false)) this.play(TUNES.stopped);
    else if (is && SIDES.some((side) => this.before?.hands[side] && !state?.hands[side])) this.play(TUNES.lost);
    else if ((state?.recording?.episodes ?? 0) > (this.before?.recording?.episodes ?? Infinity)) this.play(TUNES.saved);
    this.before = state;
  }

  /** A browser plays nothing before the first gesture, and Safari only if the sound was set up during one. */
  private enable(): void {
    if (this.muted || typeof AudioContext === 'undefined') return;
    this.audio ??= new AudioContext();
    if (this.audio.state !== 'running') this.audio.resume().catch(() => undefined);
  }

  private play(notes: number[]): void {
    const { audio } = this;
    if (this.muted || !audio) return;
    notes.forEach((frequency, index) => {
      const start = audio.currentTime + index * NOTE_SECONDS;
      const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio, { gain: 0.12 })];
      volume.gain.setTargetAtTime(0, start + NOTE_SECONDS / 2, NOTE_SECONDS / 6);
      tone.connect(volume).connect(audio.destination);
      tone.start(start);
      tone.stop(start + 1.5 * NOTE_SECONDS);
    });
  }
}

function isEngaged(state: State | undefined): boolean {
  return state !== undefined && state.mode !== 'none' && state.mode !== 'homing';
}
