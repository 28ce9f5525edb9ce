import { expect, test } from '@playwright/test';
import type { Info, State } from '../../../static/src/protocol';
import { notice } from '../../../static/src/ui/notice';

const shown = (state: object, operator: string, asker: string) =>
  notice({ mode: 'arm', ...state, seat: { operator, asker } } as State, { role: 'operator', arms: ['left'] } as Info, {
    keyLabel: String,
    isVideoUnverifiable: false,
    releaseProblem: undefined,
  });

test('a request for the seat hides no warning', () => {
  const latched = expect.stringMatching(/emergency stop is latched.*for the seat/);
  expect(shown({ emergencyStop: true }, 'you', 'other')).toEqual(['danger', latched, 'handOver', 'keep', 'release']);
  expect(shown({ emergencyStop: true }, 'other', 'you')).toEqual(['danger', latched, 'withdraw']);
  for (const state of [{ robotProblem: 'It is off' }, { stopReason: 'It fell silent' }, { blind: true }]) {
    const [level, text] = shown(state, 'you', 'nobody');
    expect(shown(state, 'you', 'other')).toEqual([level, `${text} Someone asks for the seat.`, 'handOver', 'keep']);
  }
});
