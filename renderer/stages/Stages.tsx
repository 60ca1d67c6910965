import { Tabs } from 'radix-ui';
import { createElement, type ComponentType } from 'react';
import { STAGES, type Stage } from '../state/stage';
import { CaseStage } from './CaseStage';
import { ChipStage } from './ChipStage';
import { FilesStage } from './FilesStage';
import { LayoutStage } from './LayoutStage';

const VIEWS: Record<Stage, ComponentType> = {
  layout: LayoutStage,
  chip: ChipStage,
  files: FilesStage,
  case: CaseStage,
};

/** Only the present stage is mounted. Whatever has to outlast a change of stage is kept in a store. */
export function Stages() {
  return STAGES.map((stage) => (
    <Tabs.Content key={stage} value={stage} className="stage" tabIndex={-1}>
      {createElement(VIEWS[stage])}
    </Tabs.Content>
  ));
}
