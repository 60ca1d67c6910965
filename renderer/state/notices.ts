import { create } from 'zustand';
import type { Tone } from '../ui';
import { isCancelled, messageOf } from './request';

const MOST_NOTICES = 3;

export interface Notice {
  readonly tone: Tone;
  readonly text: string;
  /** A newer notice on the same topic replaces the older. The text is the topic if absent. */
  readonly topic?: string;
  /** It only answers a click, and leaves by itself, as good news does. */
  readonly passing?: boolean;
  /** It outlives the dump that is open. */
  readonly lasting?: boolean;
  readonly actions?: readonly { readonly label: string; readonly run: () => void }[];
}

/** Banners under the toolbar. They stay until dismissed, apart from good news. */
export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export const topicOf = ({ topic, text }: Notice) => topic ?? text;

export function dismissNotice(topic: string) {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => topicOf(notice) !== topic) }));
}

export function notify(notice: Notice) {
  dismissNotice(topicOf(notice));
  useNotices.setState(({ notices }) => ({ notices: [...notices, notice].slice(-MOST_NOTICES) }));
}

const LAST_ERROR = 'last error';

/** The user has moved on to something else, so why the last step failed no longer matters. */
export const dismissError = () => dismissNotice(LAST_ERROR);

/** For `.catch(reportError)`. A cancelled request is no error. */
export function reportError(error: unknown): undefined {
  if (!isCancelled(error)) notify({ topic: LAST_ERROR, tone: 'danger', text: messageOf(error) });
}
