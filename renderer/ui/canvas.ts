import type { Size } from './useElementSize';
import { themeToken } from '../state/preferences';

/** Clears a canvas and readies it for drawing in CSS pixels, sharp on any screen. */
export function freshContext(canvas: HTMLCanvasElement | null, { width, height }: Size) {
  const context = canvas?.getContext('2d');
  if (!canvas || !context || width === 0 || height === 0) return undefined;
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `10px ${themeToken('--font-ui')}`;
  context.textBaseline = 'middle';
  return context;
}

export function pointIn({
  clientX,
  clientY,
  currentTarget,
}: {
  clientX: number;
  clientY: number;
  currentTarget: Element;
}) {
  const { left, top } = currentTarget.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}
