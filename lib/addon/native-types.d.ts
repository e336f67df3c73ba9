// What the addon exports. Each class is documented in its file under src/.

export interface AdapterDescription {
  name: string;
  backend: 'vulkan' | 'metal' | 'd3d12' | 'null';
  type: 'discrete' | 'integrated' | 'virtual' | 'cpu' | 'other';
  vendorId: number;
  deviceId: number;
  driver: string;
  /** False for a Vulkan driver that reports no conformance version. */
  conformant: boolean;
  subgroupMinSize: number;
  subgroupMaxSize: number;
  features: string[];
  limits: Record<string, number>;
  defaultLimits: Record<string, number>;
}

export interface Event {
  device: number;
  kind: number;
  number: number;
  error?: GPUErrorFilter;
  message?: string;
  messages?: object[];
}

export interface Channel {
  keepAlive(alive: boolean): void;
}

export interface Adapter {
  describe(): AdapterDescription;
  requestDevice(
    channel: Channel,
    serial: number,
    features: string[],
    limits: Record<string, number>,
    labels: boolean,
  ): Promise<Device>;
}

export interface Device {
  flush(words: Uint32Array, length: number): boolean;
  waitForRoom(): boolean;
  takeCollected(): number[];
  backlog(): number;
  submissionsInFlight(): number;
  hasFaulted(): boolean;
  startCapture(): Promise<'absent' | 'busy' | 'unseen' | null>;
  endCapture(): Promise<string | null>;
  noteForeign(name: string, deviceLabel: string): number;
  attachReadback(image: Image): number;
  attachUpload(
    image: Image,
    rect: Rect,
    flipY: boolean,
    alpha: Encoding['alpha'],
    colorSpace: PredefinedColorSpace,
  ): number;
  attachFrameUpload(
    planes: Image[],
    picture: Picture,
    rect: Rect,
    flipY: boolean,
    alpha: Encoding['alpha'],
  ): number;
  attachFrame(planes: Image[], picture: Picture): number;
}

export interface Queue {
  discount(): void;
  upload(bytes: Uint8Array, forBuffer: boolean): number | null;
}

export interface Texture {
  discount(): void;
}

export interface Buffer extends Texture {
  allocate(size: number): boolean;
  shareMapping(): number;
  lend(offset: number, size: number): ArrayBuffer | null;
  recall(): void;
  handOver(): number;
  abandon(): void;
  read(offset: number, into: Uint8Array): void;
  write(offset: number, bytes: Uint8Array): void;
}

export interface Encoding {
  format: GPUTextureFormat;
  alpha: 'straight' | 'premultiplied' | 'opaque';
  colorSpace: PredefinedColorSpace;
}

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Cut `rect` out, flip it, scale it and store it as `encoding`. */
export interface Edit {
  rect: Rect;
  flipY: boolean;
  width: number;
  height: number;
  quality: ResizeQuality;
  encoding: Encoding;
}

export interface PlaneLayout {
  offset: number;
  stride: number;
}

/** What to show of a video frame's planes, and what their samples mean. */
export interface Picture {
  rect: Rect;
  quarterTurns: number;
  flip: boolean;
  width: number;
  height: number;
  chromaWidth: number;
  chromaHeight: number;
  bits: number;
  hasAlpha: boolean;
  matrix: string;
  fullRange: boolean;
  primaries: string;
  isLinear: boolean;
  colorSpace: PredefinedColorSpace;
}

export interface Image {
  width: number;
  height: number;
  encoding: Encoding;
  /** In bytes. */
  size: number;
  share(): Image;
  edit(edit: Edit): Promise<Image>;
  read(edit: Edit, into: Uint8Array): void;
  readRows(rect: Rect, layout: PlaneLayout, into: Uint8Array): void;
  encode(jpegQuality?: number): Promise<globalThis.Buffer<ArrayBuffer>>;
  encodeSync(jpegQuality?: number): globalThis.Buffer;
  retain(): number;
  close(): void;
}

export interface LayoutBox {
  parent: number;
  style: string;
}

export interface Addon {
  folder: string;
  Channel: new (receive: (events: Event[]) => void) => Channel;
  EventKind: Record<'Answer' | 'Uncaptured' | 'Idle' | 'Collected' | 'Destroyed' | 'Lost', number>;
  GPUQueue: new (device: Device) => Queue;
  Image: {
    blank(width: number, height: number, encoding: Encoding): Image;
    fromBytes(width: number, height: number, encoding: Encoding, bytes: Uint8Array): Image;
    fromRows(
      width: number,
      height: number,
      encoding: Encoding,
      layout: PlaneLayout,
      bytes: Uint8Array,
    ): Image;
    pending(width: number, height: number, encoding: Encoding): Image;
  };
  WeakReference: new <T extends object>(object: T) => { deref(): T | null };
  checkImageSize(width: number, height: number): void;
  convertFrame(planes: Image[], picture: Picture): Promise<Image>;
  convertFrameSync(planes: Image[], picture: Picture): Image;
  decodeGolden(file: Uint8Array): Promise<Image>;
  decodeImage(file: Uint8Array, useProfile: boolean): Promise<Image>;
  detach(copy: ArrayBuffer): void;
  drawSvg(
    text: string,
    width?: number,
    height?: number,
  ): Promise<{ width: number; height: number; pixels: Uint8Array; omissions: string[] }>;
  endWithParent(): void;
  findAdapters(bundled?: string): Promise<Adapter[]>;
  findUnusableGpus(search: boolean): Promise<{ name: string; reason: string }[]>;
  isNewWarning(text: string): boolean;
  nullAdapter(): Adapter;
  layOut(boxes: LayoutBox[], calcs: string[]): Float32Array | null;
  parseColor(css: string): number[] | null;
  wgslLanguageFeatures(): string[];
}
