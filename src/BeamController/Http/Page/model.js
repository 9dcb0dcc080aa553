// This module holds what the service last said, which every panel shows.
import { viewOf } from './views.js';

export const model = {
  live: null,
  info: null,
  array: null,
  pattern: null,

  // This is the frequency of the last beam that pointed, since that is what the transmitter is on.
  frequencyInUseHz: null,

  // This counts changes of the window's size and of the theme, after which every chart is drawn again.
  looks: 0,

  // What counts as a line depends on the frequency, so a pattern's own view comes first.
  get view() {
    return viewOf((this.pattern ?? this.array).view);
  },
};
