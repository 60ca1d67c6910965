/** The devices that nandtool knows, under the names that it gives them. */
import jaguarIncontrolTouch from './Jaguar_InControl_Touch.toml';
import mercedesHermes2 from './Mercedes_Hermes_2.toml';
import mercedesHermes2Noecc from './Mercedes_Hermes_2_noecc.toml';
import mitshubishiNr242Noecc from './Mitshubishi_NR242_noecc.toml';
import scaniaAus4 from './Scania_AUS4.toml';
import tiAm335xNonstrict from './TI_AM335x_nonstrict.toml';
import toyotaTouch2Go from './Toyota_Touch_2_Go.toml';
import toyotaTelematics from './Toyota_telematics.toml';
import toyotaTelematicsNoecc from './Toyota_telematics_noecc.toml';
import volkswagenOcu3 from './Volkswagen_OCU3.toml';
import volvoTcam from './Volvo_TCAM.toml';
import example from './example.toml';
import exampleNoecc from './example_noecc.toml';

export interface Device {
  readonly name: string;
  /** The first line of its config. */
  readonly summary: string;
  readonly toml: string;
}

const CONFIGS = {
  Jaguar_InControl_Touch: jaguarIncontrolTouch,
  Mercedes_Hermes_2: mercedesHermes2,
  Mercedes_Hermes_2_noecc: mercedesHermes2Noecc,
  Mitshubishi_NR242_noecc: mitshubishiNr242Noecc,
  Scania_AUS4: scaniaAus4,
  TI_AM335x_nonstrict: tiAm335xNonstrict,
  Toyota_Touch_2_Go: toyotaTouch2Go,
  Toyota_telematics: toyotaTelematics,
  Toyota_telematics_noecc: toyotaTelematicsNoecc,
  Volkswagen_OCU3: volkswagenOcu3,
  Volvo_TCAM: volvoTcam,
  example,
  example_noecc: exampleNoecc,
};

export const DEVICES: readonly Device[] = Object.entries(CONFIGS).map(([name, toml]) => ({
  name,
  summary: toml.split(/\r?\n/)[0].replace(/^# /, ''),
  toml,
}));
