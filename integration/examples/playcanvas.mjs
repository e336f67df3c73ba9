// One frame of PlayCanvas: node examples/playcanvas.mjs [frame.png]

import 'navigator-gpu/register';
import { writeFile } from 'node:fs/promises';
import * as pc from 'playcanvas';

const canvas = new OffscreenCanvas(480, 320);
const graphicsDevice = await pc.createGraphicsDevice(canvas, { deviceTypes: [pc.DEVICETYPE_WEBGPU] });
const app = new pc.Application(canvas, { graphicsDevice });

function add(component, options, position, angles = [0, 0, 0]) {
  const entity = new pc.Entity();
  entity.addComponent(component, options);
  entity.setPosition(...position);
  entity.setEulerAngles(...angles);
  app.root.addChild(entity);
}

const material = new pc.StandardMaterial();
material.diffuse.set(1, 0.4, 0.1);
add('render', { type: 'box', material }, [0, 0, 0], [25, 35, 0]);
add('light', { type: 'directional' }, [0, 0, 0], [55, 20, 0]);
add('camera', { clearColor: new pc.Color(0.1, 0.2, 0.4) }, [0, 0, 3]);

app.start();
await new Promise((resolve) => app.once('frameend', resolve));
await writeFile(process.argv[2] ?? 'frame.png', (await canvas.convertToBlob()).stream());
app.destroy();
