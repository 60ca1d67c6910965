import { FolderOpen } from 'lucide-react';
import { useState } from 'react';
import { InputError } from '../../core/errors';
import { identifyChip, identifyChipHex, type ChipIdentity } from '../../core/formats/chip';
import type { Geometry } from '../../core/layout/model';
import { holdForNextDump } from '../open/dump';
import { closeDialog } from '../state/dialogs';
import { setChipNeed, useDumpStore } from '../state/dump';
import { setGeometry } from '../state/geometry';
import { notify } from '../state/notices';
import { choosePath, messageOf, request } from '../state/request';
import { Banner, Button, Dialog } from '../ui';
import { baseName } from '../ui/format';
import { ChipFacts } from './ChipFacts';
import './tools.css';

interface Reading {
  readonly chip?: ChipIdentity;
  readonly problem?: string;
  readonly file?: string;
}

function readHex(text: string): Reading {
  try {
    return text.trim() === '' ? {} : { chip: identifyChipHex(text) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.message };
  }
}

async function readFile(path: string): Promise<Reading> {
  try {
    return { file: baseName(path), chip: identifyChip(await request('readSmallFile', { path })) };
  } catch (error) {
    return { file: baseName(path), problem: messageOf(error) };
  }
}

/** A record may tell only part of the geometry. */
function sizesOf({ pagesize, oobsize, pagesPerBlock }: ChipIdentity): Partial<Geometry> {
  return {
    ...(pagesize !== null && { pageSize: pagesize }),
    ...(oobsize !== null && { oobSize: oobsize }),
    ...(pagesPerBlock !== null && { pagesPerBlock }),
  };
}

function apply(chip: ChipIdentity) {
  const { strength, step } = chip.ecc;
  const chipNeed = strength && step ? { strength, step } : undefined;
  closeDialog();
  if (useDumpStore.getState().dump) {
    setGeometry(sizesOf(chip));
    setChipNeed(chipNeed);
  } else {
    holdForNextDump({ parameters: sizesOf(chip), chipNeed });
    notify({ tone: 'info', text: "The chip's geometry will be used for the dump that you open next." });
  }
}

export function ChipDialog() {
  const [text, setText] = useState('');
  const [{ chip, problem, file }, setReading] = useState<Reading>({});
  const canApply = chip !== undefined && Object.keys(sizesOf(chip)).length > 0;

  async function openFile() {
    const path = await choosePath('chipRecord');
    if (path === undefined) return;
    setReading(await readFile(path));
    setText('');
  }

  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" disabled={!canApply} onClick={() => chip && apply(chip)}>
        Apply geometry
      </Button>
    </>
  );
  return (
    <Dialog
      title="Identify chip"
      description="From an ONFI, JEDEC or SPI NAND parameter page, or from READ ID bytes."
      width={560}
      onClose={closeDialog}
      footer={footer}
    >
      <textarea
        className="input mono chip-hex"
        aria-label="Hex bytes"
        placeholder="Paste hex here: 2c da 90 95 06, or a listing from hexdump or U-Boot"
        rows={3}
        spellCheck={false}
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          setReading(readHex(target.value));
        }}
      />
      <div className="row">
        <Button icon={FolderOpen} onClick={openFile}>
          Open file…
        </Button>
        <span className={file ? 'truncate' : 'muted'}>{file ?? 'Binary or hex text'}</span>
      </div>
      <div className="chip-result stack" aria-live="polite">
        {problem && <Banner tone="warning">{problem}</Banner>}
        {chip && <ChipFacts chip={chip} />}
      </div>
    </Dialog>
  );
}
