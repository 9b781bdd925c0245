/** The line that core 1 is working on. It starts as the stored row, and a kernel that draws the line redirects it. */
@unmanaged
export class Drawn {
  luma: usize;
  chroma: usize;
  lumaCrc: u32;
  chromaCrc: u32;
}

export const drawn = changetype<Drawn>(memory.data(offsetof<Drawn>(), 4));
