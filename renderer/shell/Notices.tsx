import { useEffect } from 'react';
import { dismissNotice, topicOf, useNotices, type Notice } from '../state/notices';
import { Banner, Button } from '../ui';

const GOOD_NEWS_MS = 4000;

/** Good news leaves by itself, so it floats in the corner, where its going moves nothing. */
const placeOf = ({ tone, passing }: Notice) => (tone === 'good' || passing ? 'corner' : 'top');

function NoticeBanner({ notice }: { notice: Notice }) {
  const { tone, text, actions } = notice;
  const dismiss = () => dismissNotice(topicOf(notice));

  useEffect(() => {
    if (placeOf(notice) === 'top' || notice.actions) return;
    const timer = setTimeout(() => dismissNotice(topicOf(notice)), GOOD_NEWS_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  const buttons = actions?.map(({ label, run }) => (
    <Button
      key={label}
      onClick={() => {
        dismiss();
        run();
      }}
    >
      {label}
    </Button>
  ));
  return (
    <Banner tone={tone} actions={buttons} onDismiss={dismiss}>
      {text}
    </Banner>
  );
}

export function Notices({ place }: { place: ReturnType<typeof placeOf> }) {
  const notices = useNotices().notices.filter((notice) => placeOf(notice) === place);
  return (
    <section
      className="notices"
      data-place={place}
      aria-label={place === 'top' ? 'Notices' : 'News'}
      aria-live="polite"
    >
      {notices.map((notice) => (
        <NoticeBanner key={topicOf(notice)} notice={notice} />
      ))}
    </section>
  );
}
