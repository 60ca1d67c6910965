import type { Size } from './useElementSize';

/** Clears a canvas and readies it for drawing in CSS pixels, sharp on any screen. */
export function freshContext(canvas: HTMLCanvasElement | null, { width, height }: Size) {
  const context = canvas?.getContext('2d');
  if (!canvas || !context || width === 0 || height === 0) return undefined;
  const [columns, rows] = [width, height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width === columns && canvas.height === rows) context.reset();
  else Object.assign(canvas, { width: columns, height: rows });
  context.scale(devicePixelRatio, devicePixelRatio);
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
