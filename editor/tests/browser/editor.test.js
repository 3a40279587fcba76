// One process and one browser for all.

import "./sound.js";
import "./board.js";
import "./files.js";
import "./refusals.js";
import "./hardware.js";
