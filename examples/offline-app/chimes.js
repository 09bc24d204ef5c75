// Makes the example's recording: a minute of chimes that climb a scale, so that a seek can be heard.
const NAME = 'chimes.wav';
const RATE = 22_050;
const SECONDS = 60;
const SCALE = [0, 2, 4, 7, 9];

function sampleAt(time) {
  const step = Math.floor(time / 4);
  const pitch = 220 * 2 ** (Math.floor(step / SCALE.length) + SCALE[step % SCALE.length] / 12);
  const age = time % 1;
  return 0.4 * Math.min(1, age * 200) * Math.exp(-6 * age) * Math.sin(2 * Math.PI * pitch * age);
}

/** 16-bit mono PCM. */
function recording() {
  const samples = RATE * SECONDS;
  const wav = Buffer.alloc(44 + samples * 2);
  wav.write('RIFF....WAVEfmt ');
  wav.writeUInt32LE(wav.length - 8, 4);
  wav.writeUInt32LE(16, 16);
  wav.writeUInt16LE(1, 20);
  wav.writeUInt16LE(1, 22);
  wav.writeUInt32LE(RATE, 24);
  wav.writeUInt32LE(RATE * 2, 28);
  wav.writeUInt16LE(2, 32);
  wav.writeUInt16LE(16, 34);
  wav.write('data', 36);
  wav.writeUInt32LE(samples * 2, 40);
  for (let at = 0; at < samples; at++) wav.writeInt16LE(Math.round(sampleAt(at / RATE) * 32_767), 44 + at * 2);
  return wav;
}

export function chimes() {
  return {
    name: 'chimes',
    configureServer({ middlewares }) {
      middlewares.use(`/${NAME}`, (_, response) => response.setHeader('Content-Type', 'audio/wav').end(recording()));
    },
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: NAME, source: recording() });
    },
  };
}
